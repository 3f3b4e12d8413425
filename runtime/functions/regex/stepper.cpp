// Thompson's simulation of an automaton, with Pike's captures. It is what RE2 falls back on, but it can be stopped.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "frontend/text/utf8.h"
#include "runtime/functions/regex/matcher.h"

namespace asterism::functions {
namespace {

struct Instruction {
  enum class Op : uint8_t {
    character,  ///< Takes the character `value`.
    set,        ///< Takes one of the set with that number.
    anchor,     ///< Goes on if the anchor whose kind is `value` holds.
    note,       ///< Notes the position as the end with the number `value`. Each group has two.
    fork,       ///< Goes to `preferred`, and failing that to `other`.
    accept,
  };

  Op op{};
  uint32_t value = 0;
  /// These count from the instruction itself, so that code can be copied.
  int32_t preferred = 1;
  int32_t other = 1;
};

using Op = Instruction::Op;
using Code = std::vector<Instruction>;

void append_code(Code& code, const Code& more) { code.insert(code.end(), more.begin(), more.end()); }

Code repeated(const Code& atom, const RegexToken& token) {
  const auto size = static_cast<int32_t>(atom.size());
  const auto fork = [&](int32_t again, int32_t onwards) {
    const bool is_lazy = token.kind == RegexToken::Kind::lazy;
    return Instruction{.op = Op::fork, .preferred = is_lazy ? onwards : again, .other = is_lazy ? again : onwards};
  };
  Code code;
  const bool loops = token.most == RegexToken::unbounded;
  if (loops && token.least == 0) code.push_back(fork(1, size + 2));
  for (uint32_t i = 0; i < std::max<uint32_t>(token.least, loops); ++i) append_code(code, atom);
  if (loops) code.push_back(fork(-size, 1));
  for (uint32_t left = loops ? 0 : token.most - token.least; left > 0; --left) {
    code.push_back(fork(1, static_cast<int32_t>(left) * (size + 1)));
    append_code(code, atom);
  }
  return code;
}

/// The code of a group that is still open.
struct GroupCode {
  std::optional<uint32_t> number;  ///< If it captures.
  std::vector<Code> alternatives = std::vector<Code>(1);
  size_t last_atom = 0;  ///< Where that starts in the last alternative.

  void add(const Code& atom) {
    last_atom = alternatives.back().size();
    append_code(alternatives.back(), atom);
  }

  void repeat(const RegexToken& token) {
    Code& code = alternatives.back();
    const Code atom(code.begin() + static_cast<ptrdiff_t>(last_atom), code.end());
    code.resize(last_atom);
    add(repeated(atom, token));
  }

  Code whole() const {
    Code code;
    if (number) code.push_back({Op::note, 2 * *number});
    std::vector<int32_t> exits;
    for (size_t i = 0; i + 1 < alternatives.size(); ++i) {
      code.push_back({.op = Op::fork, .other = static_cast<int32_t>(alternatives[i].size()) + 2});
      append_code(code, alternatives[i]);
      exits.push_back(static_cast<int32_t>(code.size()));
      code.push_back({Op::fork});
    }
    append_code(code, alternatives.back());
    for (const int32_t exit : exits) code[exit].preferred = code[exit].other = static_cast<int32_t>(code.size()) - exit;
    if (number) code.push_back({Op::note, 2 * *number + 1});
    return code;
  }
};

class Stepper final : public Matcher {
 public:
  Stepper(const RegexSyntax& syntax, MatchResources resources)
      : resources_(resources), charge_(resources.memory), sets_(syntax.sets) {
    std::vector<GroupCode> open{{.number = 0}};
    for (const RegexToken& token : syntax.tokens) {
      using Kind = RegexToken::Kind;
      if (token.opens_group()) {
        open.push_back({.number = token.kind == Kind::capture ? std::optional(token.value) : std::nullopt});
      } else if (token.kind == Kind::close) {
        const Code group = open.back().whole();
        open.pop_back();
        open.back().add(group);
      } else if (token.kind == Kind::alternative) {
        open.back().alternatives.emplace_back();
      } else if (token.repeats()) {
        open.back().repeat(token);
      } else {
        open.back().add({instruction_for(token, syntax)});
      }
    }
    code_ = open.front().whole();
    code_.push_back({Op::accept});
    for (const icu::UnicodeSet& set : sets_) set_bytes_ += sizeof set + set.getRangeCount() * 2 * sizeof(UChar32);
  }

  bool find(std::string_view text, size_t position, std::span<std::string_view> groups) override {
    prepare(text, groups.size());
    bool found = false;
    for (std::string_view rest = text.substr(position); !found || !now_.places.empty();) {
      resources_.check_stop();
      const size_t at = text.size() - rest.size();
      // A match that starts here is the least preferred.
      if (!found) {
        std::ranges::fill(ends_, unset);
        follow(now_, 0, at);
      }
      const bool at_end = rest.empty();
      const char32_t character = at_end ? no_character : utf8::take(rest).value_or(no_character);
      found = step(character, text.size() - rest.size(), groups) || found;
      if (at_end || (found && groups.empty())) break;
    }
    return found;
  }

 private:
  static constexpr uint32_t unset = UINT32_MAX;
  static constexpr char32_t no_character = 0x110000;

  /// The instructions that wait for the next character, the preferred first, and the ends that each has noted.
  struct Threads {
    std::vector<uint32_t> places;
    std::vector<uint32_t> ends;
  };

  /// An instruction to go to or, on the way back from a `note`, an end to restore.
  struct Task {
    uint32_t place = unset;
    uint32_t end = 0;
    uint32_t noted_before = 0;
  };

  Instruction instruction_for(const RegexToken& token, const RegexSyntax& syntax) {
    if (token.kind == RegexToken::Kind::set) return {Op::set, token.value};
    if (token.kind != RegexToken::Kind::character) return {Op::anchor, static_cast<uint32_t>(token.kind)};
    if (!token.ignores_case) return {Op::character, token.value};
    sets_.push_back(syntax.characters_of(token));
    return {Op::set, static_cast<uint32_t>(sets_.size() - 1)};
  }

  void prepare(std::string_view text, size_t group_count) {
    // Vectors may have twice the room that they use.
    const size_t for_each_place = sizeof(Instruction) + 2 * sizeof(Task) + 4 * (1 + 2 * group_count) * sizeof(uint32_t);
    charge_.set(set_bytes_ + code_.size() * (for_each_place + sizeof(uint64_t)));
    text_ = text;
    ends_.resize(2 * group_count);
    visited_.resize(code_.size());
    now_.places.clear();
    now_.ends.clear();
    ++round_;
  }

  /// Moves the threads over a character. Returns whether one had matched before it, which ends the less preferred.
  bool step(char32_t character, size_t after, std::span<std::string_view> groups) {
    next_.places.clear();
    next_.ends.clear();
    ++round_;
    bool accepted = false;
    for (size_t thread = 0; thread < now_.places.size() && !accepted; ++thread) {
      const Instruction& instruction = code_[now_.places[thread]];
      const uint32_t* const ends = now_.ends.data() + thread * ends_.size();
      accepted = instruction.op == Op::accept;
      if (accepted) {
        for (size_t i = 0; i < groups.size(); ++i)
          groups[i] = ends[2 * i] == unset ? "" : text_.substr(ends[2 * i], ends[2 * i + 1] - ends[2 * i]);
      } else if (instruction.op == Op::set ? sets_[instruction.value].contains(static_cast<UChar32>(character)) != 0
                                           : instruction.value == character) {
        std::copy_n(ends, ends_.size(), ends_.begin());
        follow(next_, now_.places[thread] + 1, after);
      }
    }
    std::swap(now_, next_);
    return accepted;
  }

  bool holds(RegexToken::Kind anchor, size_t at) const {
    using enum RegexToken::Kind;
    if (anchor == text_start || anchor == line_start) return at == 0 || (anchor == line_start && text_[at - 1] == '\n');
    return at == text_.size() || (anchor == line_end && text_[at] == '\n');
  }

  /// Adds a thread for each instruction that can be reached without taking a character.
  void follow(Threads& threads, uint32_t first, size_t at) {
    for (tasks_.push_back({first}); !tasks_.empty();) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      if (task.place == unset) {
        ends_[task.end] = task.noted_before;
        continue;
      }
      if (std::exchange(visited_[task.place], round_) == round_) continue;
      const Instruction& instruction = code_[task.place];
      switch (instruction.op) {
        case Op::fork: tasks_.push_back({task.place + instruction.other}); break;
        case Op::note:
          if (instruction.value >= ends_.size()) break;
          tasks_.push_back({.end = instruction.value, .noted_before = std::exchange(ends_[instruction.value], at)});
          break;
        case Op::anchor:
          if (holds(static_cast<RegexToken::Kind>(instruction.value), at)) break;
          continue;
        default:
          threads.places.push_back(task.place);
          threads.ends.insert(threads.ends.end(), ends_.begin(), ends_.end());
          continue;
      }
      tasks_.push_back({task.place + instruction.preferred});
    }
  }

  MatchResources resources_;
  MemoryCharge charge_;
  std::deque<icu::UnicodeSet> sets_;
  size_t set_bytes_ = 0;
  Code code_;

  std::string_view text_;
  Threads now_;
  Threads next_;
  std::vector<uint32_t> ends_;     ///< Of the thread that is being followed.
  std::vector<uint64_t> visited_;  ///< For each instruction, the last round in which a thread came to it.
  uint64_t round_ = 0;
  std::vector<Task> tasks_;
};

}  // namespace

std::unique_ptr<Matcher> make_stepper(const RegexSyntax& syntax, MatchResources resources) {
  return std::make_unique<Stepper>(syntax, resources);
}

}  // namespace asterism::functions
