#include "runtime/functions/text_scan.h"

#include <optional>
#include <utility>

#include "runtime/functions/call.h"
#include "runtime/functions/regex/required_run.h"
#include "runtime/functions/text/byte_sequence.h"
#include "runtime/functions/text/characters.h"

namespace asterism::functions {
namespace {

using storage::SplitText;

constexpr Operand not_known{};

/// A string argument.
struct ScannedText {
  SplitText text;
  std::string_view language;
  bool is_stored = true;  ///< Otherwise it is a temporary, and all in the tail.
};

template <class Kernel>
class KernelScan final : public TextScan {
 public:
  KernelScan(const DictionaryView& view, Kernel kernel) : view_(view), kernel_(std::move(kernel)) {}

  [[gnu::flatten]] Operand apply(Operand argument) override {
    ScannedText scanned;
    if (argument.kind == OperandKind::temporary) {
      const TemporaryTerm& temporary = TemporaryTerm::of(argument);
      if (!is_string(temporary.term_class)) return not_known;
      scanned = {{.tail = temporary.term.text}, temporary.term.language, false};
    } else {
      const bool is_text = argument.kind == OperandKind::text;
      if ((!is_text && argument.kind != OperandKind::value) || !is_stored(argument.bits)) return not_known;
      cursor_.seek(view_, argument.bits);
      if (!is_text && !is_string(cursor_.term_class())) return not_known;
      if (!cursor_.find_text(scanned.text, scanned.language, decoded_)) return not_known;
      if (is_text) scanned.language = {};
    }
    return kernel_(scanned);
  }

 private:
  static bool is_string(TermClass term_class) {
    return term_class == TermClass::string || term_class == TermClass::tagged_string;
  }

  const DictionaryView& view_;
  storage::TermCursor cursor_;
  std::string decoded_;
  Kernel kernel_;
};

/// STRLEN.
struct LengthKernel {
  Operand operator()(const ScannedText& scanned) const {
    const SplitText& text = scanned.text;
    const size_t count = is_ascii_text(text) ? text.size() : character_count(text.head) + character_count(text.tail);
    return integer_operand(static_cast<int64_t>(count));
  }
};

/// CONTAINS, STRSTARTS, STRENDS and REGEX. The flags are those of a RequiredRun.
struct MatchKernel {
  ByteSequence run;
  bool is_whole_pattern = true;
  bool only_for_ascii = false;

  Operand operator()(const ScannedText& scanned) const {
    const bool found = run.find(scanned.text) != std::string_view::npos;
    const bool is_certain = found ? is_whole_pattern : !only_for_ascii || is_ascii_text(scanned.text);
    return is_certain ? boolean_operand(found) : not_known;
  }
};

/// STRBEFORE and STRAFTER.
struct CutKernel {
  ByteSequence part;
  bool keeps_start = false;
  CallResult result;
  std::string scratch;

  Operand operator()(const ScannedText& scanned) {
    if (!scanned.is_stored) return not_known;
    const size_t position = part.find(scanned.text);
    if (position == std::string_view::npos) return result.borrowed_string({}, {});
    const SplitText& text = scanned.text;
    if (keeps_start) return result.borrowed_string(storage::join(text.first(position), scratch), scanned.language);
    return result.borrowed_string(storage::join(text.after(position + part.size()), scratch), scanned.language);
  }
};

/// UCASE and LCASE.
struct CaseKernel {
  char first_changed = 'a';
  CallResult result;

  Operand operator()(const ScannedText& scanned) {
    if (!scanned.is_stored) return not_known;
    const SplitText& text = scanned.text;
    char* const out = result.space(text.size() + BaselineBytes::width);
    static constexpr std::array<char, BaselineBytes::width> no_head{};
    // A whole vector is quicker than a few bytes. It takes in bytes after the head, whose place the tail then takes.
    const char* const start = text.head.empty() ? no_head.data() : text.head.data();
    const std::string_view head(start, std::max(text.head.size(), BaselineBytes::width));
    if (!flip_ascii_case(head, first_changed, out) && !is_ascii_text(text.head)) return not_known;
    if (!flip_ascii_case(text.tail, first_changed, out + text.head.size())) return not_known;
    return result.borrowed_string({out, text.size()}, scanned.language);
  }
};

/// The casts to xsd:double and xsd:float.
struct FloatingKernel {
  bool is_single = false;
  std::string scratch;

  Operand operator()(const ScannedText& scanned) {
    if (!scanned.language.empty()) return not_known;
    const std::string_view text = storage::join(scanned.text, scratch);
    if (is_single) {
      const std::optional<float> number = xsd::parse_float(text);
      return number ? float_operand(*number) : not_known;
    }
    const std::optional<double> number = xsd::parse_double(text);
    return number ? double_operand(*number) : not_known;
  }
};

template <class Kernel>
std::unique_ptr<TextScan> scan_with(const Call& call, Kernel kernel) {
  return std::make_unique<KernelScan<Kernel>>(call.terms.view(), std::move(kernel));
}

std::unique_ptr<TextScan> prepare_search(Call& call) {
  const std::string_view part = call[1].text();
  if (part.empty() || part.size() > ByteSequence::most_sets) return nullptr;
  std::vector<ByteSet> sets;
  for (const char byte : part) sets.emplace_back().set(static_cast<uint8_t>(byte));
  const Function function = call.function;
  ByteSequence sequence(std::move(sets),
                        {.at_start = function == Function::strstarts, .at_end = function == Function::strends});
  if (function != Function::strbefore && function != Function::strafter)
    return scan_with(call, MatchKernel{std::move(sequence)});
  return scan_with(call, CutKernel{std::move(sequence), function == Function::strbefore, CallResult(call.memory)});
}

std::unique_ptr<TextScan> prepare_regex(Call& call) {
  // A longer pattern may be plain text that is too long to translate.
  constexpr size_t longest_pattern = 1024;
  const std::optional<RegexFlags> flags = parse_regex_flags(call.size() > 2 ? call[2].text() : "");
  if (!flags || call[1].text().size() > longest_pattern) return nullptr;
  const RegexSyntax syntax = parse_regex(call[1].text(), *flags);
  const RequiredRun run = syntax.fault.empty() ? required_run_of(syntax) : RequiredRun();
  if (run.sets.empty()) return nullptr;
  MatchKernel kernel{ByteSequence(run.sets, run.anchors), run.is_whole_pattern, run.only_for_ascii};
  return kernel.run.is_selective() ? scan_with(call, std::move(kernel)) : nullptr;
}

}  // namespace

std::unique_ptr<TextScan> TextScan::prepare(Call& call) {
  for (size_t i = 1; i < call.size(); ++i) {
    if (!call[i].is(TermClass::string)) return nullptr;
  }
  switch (call.function) {
    case Function::strlen: return scan_with(call, LengthKernel{});
    case Function::contains:
    case Function::strstarts:
    case Function::strends:
    case Function::strbefore:
    case Function::strafter: return prepare_search(call);
    case Function::regex: return prepare_regex(call);
    case Function::ucase: return scan_with(call, CaseKernel{'a', CallResult(call.memory)});
    case Function::lcase: return scan_with(call, CaseKernel{'A', CallResult(call.memory)});
    case Function::to_float: return scan_with(call, FloatingKernel{.is_single = true});
    case Function::to_double: return scan_with(call, FloatingKernel{.is_single = false});
    default: return nullptr;
  }
}

}  // namespace asterism::functions
