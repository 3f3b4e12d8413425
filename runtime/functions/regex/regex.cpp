#include "runtime/functions/regex/regex.h"

#include <re2/re2.h>

#include <vector>

#include "frontend/error.h"
#include "runtime/functions/call_result.h"
#include "runtime/functions/characters.h"

namespace asterism::functions {

class Regex::Program {
 public:
  Program(const std::string& pattern, MemoryLease& memory) : re2_(pattern, RE2::Quiet), memory_(memory) {
    if (re2_.error_code() == RE2::ErrorPatternTooLarge) {
      throw Error(ErrorKind::limit, "a regular expression compiles to more than 8 MiB");
    }
    if (re2_.error_code() == RE2::ErrorRepeatSize) {
      throw Error(ErrorKind::bad_input, "nested repetition counts over 1000 are not supported in regular expressions");
    }
    if (!re2_.ok()) throw Error(ErrorKind::bad_input, "a regular expression is not supported: " + re2_.error());
    // RE2 does not tell what it holds. This is about what a program and the states of its automaton take.
    charged_ = 8192 + pattern.size() * 4 + static_cast<uint64_t>(re2_.ProgramSize()) * 64;
    memory_.grow(charged_);
  }
  ~Program() { memory_.shrink(charged_); }

  bool find(std::string_view text, size_t position, std::span<std::string_view> groups) {
    pieces_.resize(groups.size());
    const re2::StringPiece subject(text.empty() ? "" : text.data(), text.size());
    if (!re2_.Match(subject, position, text.size(), RE2::UNANCHORED, pieces_.data(), static_cast<int>(groups.size()))) {
      return false;
    }
    for (size_t i = 0; i < groups.size(); ++i) groups[i] = {pieces_[i].data(), pieces_[i].size()};
    return true;
  }

 private:
  RE2 re2_;
  MemoryLease& memory_;
  uint64_t charged_ = 0;
  std::vector<re2::StringPiece> pieces_;
};

Regex::Regex(std::string_view pattern, std::string_view flags, MemoryLease& memory)
    : memory_(memory), pattern_(pattern), letters_(flags) {
  const std::optional<RegexFlags> parsed = parse_regex_flags(flags);
  if (!parsed) return;
  flags_ = *parsed;
  const bool is_plain =
      flags_.quoted || (!flags_.ignore_space && pattern.find_first_of("\\|.?*+(){}[]^$") == pattern.npos);
  if (!is_plain || flags_.ignore_case) {
    const std::optional<TranslatedRegex> translated = translate_regex(pattern, flags_, Alphabet::ascii);
    if (!translated) return;
    program_ = std::make_unique<Program>(translated->pattern, memory);
    needs_unicode_program_ = translated->only_for_ascii;
    group_count_ = translated->group_count;
  }
  valid_ = true;
  set_text("");
  matches_empty_text_ = find(0, {});
}

Regex::~Regex() = default;

void Regex::set_text(std::string_view text) {
  require_string_within_limit(text.size());
  text_ = text;
  current_ = program_.get();
  if (!needs_unicode_program_ || is_ascii_text(text)) return;
  if (!unicode_program_) {
    unicode_program_ =
        std::make_unique<Program>(translate_regex(pattern_, flags_, Alphabet::unicode)->pattern, memory_);
  }
  current_ = unicode_program_.get();
}

bool Regex::find(size_t position, std::span<std::string_view> groups) {
  if (current_ != nullptr) return current_->find(text_, position, groups);
  const size_t found = find_text(text_.substr(position), pattern_);
  if (found == std::string_view::npos) return false;
  if (!groups.empty()) groups[0] = text_.substr(position + found, pattern_.size());
  return true;
}

}  // namespace asterism::functions
