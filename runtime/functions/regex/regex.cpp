#include "runtime/functions/regex/regex.h"

#include "runtime/functions/call_result.h"
#include "runtime/functions/text/characters.h"

namespace asterism::functions {

Regex::Regex(std::string_view pattern, std::string_view flags, MatchResources resources)
    : resources_(resources), charge_(resources.memory), letters_(flags) {
  charge_.set(sizeof(Regex) + pattern.size() + flags.size());
  pattern_ = pattern;
  const std::optional<RegexFlags> parsed = parse_regex_flags(flags);
  if (!parsed) return;
  flags_ = *parsed;
  const bool is_plain =
      flags_.quoted || (!flags_.ignore_space && pattern.find_first_of("\\|.?*+(){}[]^$") == pattern.npos);
  is_plain_text_ = is_plain && !flags_.ignore_case;
  if (!is_plain_text_) {
    const RegexSyntax syntax = parse_regex(pattern, flags_);
    if (!syntax.fault.empty()) return;
    group_count_ = syntax.group_count;
    depends_on_alphabet_ = depends_on_alphabet(syntax);
    required_ = required_run_of(syntax);
    if (!required_.sets.empty()) run_.emplace(required_.sets, required_.anchors);
    if (run_ && !run_->is_selective()) run_.reset();
    // What a library refuses must end the query whatever the texts are. None refuses a mere run.
    if (!run_ || !required_.is_whole_pattern) matcher_ = compile(syntax, Alphabet::ascii);
  }
  valid_ = true;
  set_text("");
  matches_empty_text_ = find(0, {});
}

void Regex::set_text(std::string_view text) {
  require_string_within_limit(text.size());
  text_ = text;
  has_other_characters_ = (depends_on_alphabet_ || required_.only_for_ascii) && !is_ascii_text(text);
}

std::unique_ptr<Matcher> Regex::compile(const RegexSyntax& syntax, Alphabet alphabet) const {
  std::unique_ptr<Matcher> matcher =
      needs_backtracking(syntax) ? nullptr : make_automaton(syntax, alphabet, resources_);
  return matcher ? std::move(matcher) : make_backtracker(syntax, alphabet, resources_);
}

Matcher& Regex::matcher_for(size_t bytes) {
  const Alphabet alphabet = has_other_characters_ && depends_on_alphabet_ ? Alphabet::unicode : Alphabet::ascii;
  std::unique_ptr<Matcher>& matcher = alphabet == Alphabet::unicode ? unicode_matcher_ : matcher_;
  if (!matcher) matcher = compile(parse_regex(pattern_, flags_), alphabet);
  if (matcher->stops_in_time(bytes)) return *matcher;
  if (!stepper_) stepper_ = make_stepper(parse_regex(pattern_, flags_), resources_);
  return *stepper_;
}

size_t Regex::find_run(size_t position) const {
  if (position != 0 && required_.anchors.at_start) return std::string_view::npos;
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
  if (run_ && !(has_other_characters_ && required_.only_for_ascii)) {
    const size_t found = find_run(position);
    if (found == std::string_view::npos) return false;
    if (required_.is_whole_pattern) {
      if (!groups.empty()) groups[0] = text_.substr(found, run_->size());
      return true;
    }
  }
  resources_.check_stop();
  return matcher_for(text_.size() - position).find(text_, position, groups);
}

}  // namespace asterism::functions
