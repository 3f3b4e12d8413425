#include <pcre2.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <exception>
#include <utility>

#include <fmt/core.h>

#include "runtime/functions/regex/matcher.h"

namespace asterism::functions {
namespace {

/// The steps that one text may take. PCRE2's own limit starts anew at each position, and ignores its loops.
constexpr uint64_t steps_for_any_text = 50'000'000;
constexpr uint64_t steps_for_each_byte = 100;
/// Passing over so many bytes counts as one step.
constexpr uint64_t bytes_in_a_step = 16;

template <auto Release>
struct Releaser {
  void operator()(auto* object) const { Release(object); }
};

std::string pcre2_message(int code) {
  std::array<PCRE2_UCHAR, 256> text{};
  pcre2_get_error_message(code, text.data(), text.size());
  return reinterpret_cast<const char*>(text.data());
}

/// It uses PCRE2's interpreter, all of whose memory comes from the allocator below. No exception may pass through the
/// library, so the callbacks keep theirs until it has returned.
class Backtracker final : public Matcher {
 public:
  Backtracker(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources) : resources_(resources) {
    const std::string pattern = translate_regex(syntax, Dialect::pcre2, alphabet);
    general_.reset(made(pcre2_general_context_create(allocate, release, this)));
    const std::unique_ptr<pcre2_compile_context, Releaser<pcre2_compile_context_free>> compiling(
        made(pcre2_compile_context_create(general_.get())));
    // As in XPath, a reference to a group that has not matched matches the empty string.
    uint32_t options = PCRE2_UTF | PCRE2_MATCH_UNSET_BACKREF;
    // PCRE2 guesses a match's first character and least length wrongly from some assertions.
    if (std::ranges::any_of(syntax.tokens, &RegexToken::looks_around)) options |= PCRE2_NO_START_OPTIMIZE;
    int error = 0;
    PCRE2_SIZE offset = 0;
    code_.reset(pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(), options, &error, &offset,
                              compiling.get()));
    if (!code_) refuse(error);
    data_.reset(made(pcre2_match_data_create_from_pattern(code_.get(), general_.get())));
    context_.reset(made(pcre2_match_context_create(general_.get())));
    pcre2_set_callout(context_.get(), count_step, this);
    pcre2_set_match_limit(context_.get(), UINT32_MAX);
    pcre2_set_depth_limit(context_.get(), UINT32_MAX);
  }

  bool find(std::string_view text, size_t position, std::span<std::string_view> groups) override {
    if (position == 0) {
      steps_ = 0;
      most_steps_ = steps_for_any_text + steps_for_each_byte * text.size();
    }
    last_position_ = position;
    const auto* subject = reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
    const int count = pcre2_match(code_.get(), subject, text.size(), position, position == 0 ? 0 : PCRE2_NO_UTF_CHECK,
                                  data_.get(), context_.get());
    rethrow_failure();
    if (count == PCRE2_ERROR_NOMATCH) return false;
    if (count < 0) throw Error(ErrorKind::limit, "a regular expression could not be matched: " + pcre2_message(count));
    const PCRE2_SIZE* const ends = pcre2_get_ovector_pointer(data_.get());
    for (size_t i = 0; i < groups.size(); ++i) {
      const bool is_set = i < static_cast<size_t>(count) && ends[2 * i] != PCRE2_UNSET;
      groups[i] = is_set ? text.substr(ends[2 * i], ends[2 * i + 1] - ends[2 * i]) : "";
    }
    return true;
  }

 private:
  /// It comes before each block, as PCRE2 does not say how large a block is that it frees.
  struct alignas(std::max_align_t) BlockHeader {
    size_t bytes = 0;
  };

  static void* allocate(size_t bytes, void* self) {
    auto& matcher = *static_cast<Backtracker*>(self);
    try {
      matcher.resources_.memory.grow(bytes);
    } catch (...) {
      matcher.failure_ = std::current_exception();
      return nullptr;
    }
    auto* const header = static_cast<BlockHeader*>(std::malloc(sizeof(BlockHeader) + bytes));
    if (header == nullptr) {
      matcher.resources_.memory.shrink(bytes);
      return nullptr;
    }
    header->bytes = bytes;
    return header + 1;
  }

  static void release(void* block, void* self) {
    if (block == nullptr) return;
    BlockHeader* const header = static_cast<BlockHeader*>(block) - 1;
    static_cast<Backtracker*>(self)->resources_.memory.shrink(header->bytes);
    std::free(header);
  }

  static int count_step(pcre2_callout_block* callout, void* self) {
    auto& matcher = *static_cast<Backtracker*>(self);
    try {
      matcher.step_to(callout->current_position);
      return 0;
    } catch (...) {
      matcher.failure_ = std::current_exception();
      return PCRE2_ERROR_CALLOUT;
    }
  }

  void step_to(size_t position) {
    steps_ += 1 + (position - std::min(position, last_position_)) / bytes_in_a_step;
    last_position_ = position;
    resources_.check_stop();
    if (steps_ > most_steps_) {
      throw Error(ErrorKind::limit,
                  fmt::format("a regular expression backtracked for more than {} steps on one text", most_steps_));
    }
  }

  void rethrow_failure() {
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  template <class Object>
  Object* made(Object* object) {
    rethrow_failure();
    if (object == nullptr) throw std::bad_alloc();
    return object;
  }

  [[noreturn]] void refuse(int error) {
    rethrow_failure();
    if (error == PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH)
      throw Error(ErrorKind::bad_input, "a look-behind of varying length is not supported in regular expressions");
    throw Error(ErrorKind::limit, "a regular expression that needs backtracking is too large: " + pcre2_message(error));
  }

  MatchResources resources_;
  std::exception_ptr failure_;
  uint64_t steps_ = 0;
  uint64_t most_steps_ = steps_for_any_text;
  size_t last_position_ = 0;
  std::unique_ptr<pcre2_general_context, Releaser<pcre2_general_context_free>> general_;
  std::unique_ptr<pcre2_code, Releaser<pcre2_code_free>> code_;
  std::unique_ptr<pcre2_match_data, Releaser<pcre2_match_data_free>> data_;
  std::unique_ptr<pcre2_match_context, Releaser<pcre2_match_context_free>> context_;
};

}  // namespace

std::unique_ptr<Matcher> make_backtracker(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources) {
  return std::make_unique<Backtracker>(syntax, alphabet, resources);
}

}  // namespace asterism::functions
