#include "runtime/functions/regex/regex.h"

#include <re2/re2.h>

#include <vector>

#include "frontend/error.h"
#include "runtime/functions/call_result.h"
#include "runtime/functions/text/characters.h"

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
  is_plain_text_ = is_plain && !flags_.ignore_case;
  if (!is_plain_text_) {
    std::optional<TranslatedRegex> translated = translate_regex(pattern, flags_, Alphabet::ascii);
    if (!translated) return;
    translated_ = std::move(*translated);
    const RequiredRun& run = translated_.run;
    if (!run.sets.empty()) run_.emplace(run.sets, run.anchors);
    if (run_ && !run_->is_selective()) run_.reset();
    // What RE2 refuses must end the query whatever the texts are. It refuses no mere run.
    if (!run_ || !run.is_whole_pattern) program_for_text();
  }
  valid_ = true;
  set_text("");
  matches_empty_text_ = find(0, {});
}

Regex::~Regex() = default;

void Regex::set_text(std::string_view text) {
  require_string_within_limit(text.size());
  text_ = text;
  has_other_characters_ = (translated_.only_for_ascii || translated_.run.only_for_ascii) && !is_ascii_text(text);
}

Regex::Program& Regex::program_for_text() {
  if (has_other_characters_ && translated_.only_for_ascii) {
    if (!unicode_program_) {
      unicode_program_ =
          std::make_unique<Program>(translate_regex(pattern_, flags_, Alphabet::unicode)->pattern, memory_);
    }
    return *unicode_program_;
  }
  if (!program_) program_ = std::make_unique<Program>(translated_.pattern, memory_);
  return *program_;
}

size_t Regex::find_run(size_t position) const {
  if (position != 0 && translated_.run.anchors.at_start) return std::string_view::npos;
  const size_t found = run_->find({.tail = text_.substr(position)});
  return found == std::string_view::npos ? found : position + found;
}

bool Regex::find(size_t position, std::span<std::string_view> groups) {
  if (is_plain_text_) {
    const size_t found = find_text(text_.substr(position), pattern_);
    if (found == std::string_view::npos) return false;
    if (!groups.empty()) groups[0] = text_.substr(position + found, pattern_.size());
    return true;
  }
  if (run_ && !(has_other_characters_ && translated_.run.only_for_ascii)) {
    const size_t found = find_run(position);
    if (found == std::string_view::npos) return false;
    if (translated_.run.is_whole_pattern) {
      if (!groups.empty()) groups[0] = text_.substr(found, run_->size());
      return true;
    }
  }
  return program_for_text().find(text_, position, groups);
}

}  // namespace asterism::functions
