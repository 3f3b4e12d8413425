#include "codegen/expressions/comparisons.h"

#include <algorithm>
#include <ranges>

#include "codegen/access/id_list.h"
#include "codegen/access/term_tests.h"
#include "codegen/expressions/numbers.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

Comparison comparison_of(Function function) {
  switch (function) {
    case Function::equal: return Comparison::equal;
    case Function::not_equal: return Comparison::not_equal;
    case Function::less: return Comparison::less;
    case Function::less_equal: return Comparison::less_equal;
    case Function::greater: return Comparison::greater;
    default: return Comparison::greater_equal;
  }
}

bool is_equality(Comparison comparison) {
  return comparison == Comparison::equal || comparison == Comparison::not_equal;
}

/// Whether `=` holds exactly for the term itself, and is never an error.
bool equals_only_itself(const Constant& constant) {
  return constant.term->kind != TermKind::literal || !constant.term->language.empty();
}

Reg compare_ids(Comparison comparison, Reg left, Reg right) {
  return widen(compare(comparison, left, right, Signedness::is_unsigned));
}

/// The first id of the term's class whose value is greater than the term's, or not less if `or_equal`.
uint64_t first_id_beyond(const Dictionary& dictionary, TermView term, bool or_equal) {
  const auto* bounds = &dictionary.view().class_starts[static_cast<size_t>(classify(term))];
  const auto ids = std::views::iota(bounds[0], bounds[1]);
  std::string scratch;
  const auto stays_behind = [&](uint64_t id) {
    const TermView stored = dictionary.decode(static_cast<TermId>(id), scratch);
    return differ_in_value(stored, term) ? compare_terms(stored, term) < 0 : !or_equal;
  };
  return bounds[0] + (std::ranges::partition_point(ids, stays_behind) - ids.begin());
}

/// Ids ascend with the values of strings and times, so the constant becomes a place among them.
Reg compare_with_place(PipelineBuilder& pipeline, Comparison comparison, Reg id, const Constant& constant) {
  const auto place = [&](bool or_equal) {
    return pipeline.derive_word(constant, [or_equal](const Store& store, TermView term) {
      return first_id_beyond(store.dictionary(), term, or_equal);
    });
  };
  switch (comparison) {
    case Comparison::less: return id < place(true);
    case Comparison::less_equal: return id < place(false);
    case Comparison::greater: return id >= place(false);
    case Comparison::greater_equal: return id >= place(true);
    default: break;
  }
  const Reg not_less = id >= place(true);
  const Reg is_equal = not_less & (id < place(false));
  return comparison == Comparison::equal ? is_equal : !is_equal;
}

/// Jumps to `decided` where that needs no call, and otherwise to `other`.
void compare_with_constant(PipelineBuilder& pipeline, Comparison comparison, const OperandRegs& left,
                           const OperandRegs& right, const Label& decided, const Label& other) {
  const TermClass term_class = classify(right.constant->term->view());
  if (term_class == TermClass::numeric) return compare_numbers(pipeline, comparison, left, right, decided, other);
  // Whether two dates are equal may depend on a missing zone.
  const bool has_place = term_class == TermClass::string || term_class == TermClass::date_time ||
                         (term_class == TermClass::date && !is_equality(comparison));
  if (!has_place) return other.jump();
  other.jump_unless(is_in_class(pipeline, left.value_or_unbound(), term_class));
  decided.jump({widen(compare_with_place(pipeline, comparison, left.bits, *right.constant))});
}

/// The same for two operands of which nothing is known.
void compare_unknown(PipelineBuilder& pipeline, Comparison comparison, const OperandRegs& left,
                     const OperandRegs& right, const Label& decided, const Label& other) {
  if (left.is_value() && right.is_value()) {
    const Reg by_id = compare_ids(comparison, left.bits, right.bits);
    if (is_equality(comparison)) {
      const Reg is_resource = is_in_classes(pipeline, left.bits, TermClass::blank, TermClass::iri);
      decided.jump_if(is_resource & !right.is_error(), {by_id});
    }
    const Reg is_string = is_in_class(pipeline, left.bits, TermClass::string);
    decided.jump_if(is_string & is_in_class(pipeline, right.bits, TermClass::string), {by_id});
  }
  compare_numbers(pipeline, comparison, left, right, decided, other);
}

Reg unless_error(Reg truth, const OperandRegs& operand) { return select(operand.is_error(), truth_error, truth); }

Reg is_among_ids(PipelineBuilder& pipeline, Reg id, std::span<const Expr> constants) {
  const auto sorted_ids = [listed = std::vector(constants.begin(), constants.end())](const Store&,
                                                                                     const Arguments& arguments) {
    std::vector<uint64_t> ids;
    ids.reserve(listed.size());
    for (const Expr& item : listed)
      ids.push_back(static_cast<uint64_t>(value_in(arguments, std::get<Constant>(item.form)).id));
    std::ranges::sort(ids);
    return ids;
  };
  return widen(is_listed(pipeline, id, pipeline.derive_words("list", sorted_ids), constants.size()));
}

}  // namespace

Reg compare_operands(PipelineBuilder& pipeline, Function function, const OperandRegs& left, const OperandRegs& right) {
  if (left.constant != nullptr && right.constant == nullptr) {
    return compare_operands(pipeline, with_sides_exchanged(function), right, left);
  }
  const Comparison comparison = comparison_of(function);
  if (is_equality(comparison) && left.is_value() && right.constant != nullptr && equals_only_itself(*right.constant)) {
    return unless_error(compare_ids(comparison, left.bits, right.bits), left);
  }
  const Label decided(pipeline.emit(), "compared");
  const Label other(pipeline.emit(), "compare.other");
  (right.constant != nullptr ? compare_with_constant : compare_unknown)(pipeline, comparison, left, right, decided,
                                                                        other);
  other.enter();
  const Reg site = pipeline.bind_pointer(bind::Call{function}, function_name(function));
  return decided.fall_in({pipeline.emit().call(entry::compare, {site, left.kind, left.bits, right.kind, right.bits})})
      .front();
}

Reg are_same_term(PipelineBuilder& pipeline, const OperandRegs& left, const OperandRegs& right) {
  if (!left.is_value() || !right.is_value()) return call_test(pipeline, Function::same_term, {left, right});
  return unless_error(unless_error(widen(equal(left.bits, right.bits)), left), right);
}

Reg is_among(PipelineBuilder& pipeline, const OperandRegs& needle, std::span<const Expr> constants) {
  const auto is_plain = [](const Expr& constant) { return equals_only_itself(std::get<Constant>(constant.form)); };
  if (needle.is_id && std::ranges::all_of(constants, is_plain)) {
    return unless_error(is_among_ids(pipeline, needle.bits, constants), needle);
  }
  ProgramBuilder& program = pipeline.program();
  const auto first = static_cast<ConstantIndex>(program.result.program.constants.size());
  for (const Expr& constant : constants) program.add_constant(&std::get<Constant>(constant.form));
  const Reg list = pipeline.bind_pointer(bind::Constants{first}, "list");
  const Label decided(pipeline.emit(), "in.decided");
  const Local failed(pipeline.word(0), "in.failed");
  pipeline.for_range("in", pipeline.word(0), pipeline.bind_word(bind::Word{constants.size()}), [&](Reg index) {
    OperandRegs candidate = OperandRegs::of_value(list.element(index, sizeof(Value)));
    candidate.is_certain = true;
    const Reg truth = compare_operands(pipeline, Function::equal, needle, candidate);
    decided.jump_if(equal(truth, 1), {1});
    failed.set(failed.get() | truth);
  });
  return decided.fall_in({failed.get()}).front();
}

void require_sorted_ids(PipelineBuilder& pipeline, Reg left, Reg right, const Label& other) {
  const Reg words = pipeline.derive_words("unordered_times", [](const Store& store, const Arguments&) {
    const auto times = store.dictionary().literals().unordered_times();
    return std::vector{times.begin, times.end - times.begin};
  });
  const Reg begin = pipeline.emit().hoisted([&] { return words.word_at(0); });
  const Reg count = pipeline.emit().hoisted([&] { return words.word_at(sizeof(uint64_t)); });
  const Reg high = maximum(left, right);
  when(high >= class_start(pipeline, static_cast<size_t>(TermClass::date)), "ids.may_mislead", [&] {
    const Reg low = minimum(left, right);
    const Reg are_mixed =
        is_in_class(pipeline, low, TermClass::date_time) & is_in_class(pipeline, high, TermClass::date);
    other.rarely_jump_if(is_late(pipeline, high) | are_mixed | (low - begin < count) | (high - begin < count));
  });
}

Reg test_kind(PipelineBuilder& pipeline, Function function, const OperandRegs& operand) {
  const TermClass first = function == Function::is_blank ? TermClass::blank
                          : function == Function::is_iri ? TermClass::iri
                                                         : TermClass::numeric;
  const TermClass last = function == Function::is_literal ? TermClass::other : first;
  const Reg by_id = widen(is_in_classes(pipeline, operand.bits, first, last));
  if (operand.is_id && pipeline.program().facts.has_no_late_ids()) return unless_error(by_id, operand);
  const Label decided(pipeline.emit(), "kind.known");
  decided.jump_if(is_in_classes(pipeline, operand.value_or_unbound(), TermClass::blank, TermClass::other), {by_id});
  return decided.fall_in({call_test(pipeline, function, {operand})}).front();
}

}  // namespace asterism::codegen
