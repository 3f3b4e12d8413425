#include "optimizer/ranges/filter_ranges.h"

#include <algorithm>
#include <cmath>

#include "frontend/values/number.h"
#include "frontend/vocabulary.h"
#include "optimizer/ranges/pattern_prefixes.h"
#include "optimizer/ranges/term_places.h"

namespace asterism {
namespace {

/// A longer list is evaluated, as finding the places of all its items could take longer than the query.
constexpr size_t most_ranged_items = 64;

/// A call whose one argument is the variable or a function of it, and whose others are constants.
struct TermTest {
  Function function{};               ///< As if the variable came first.
  std::optional<Function> accessor;  ///< STR, LANG or DATATYPE.
  std::vector<const Constant*> constants;
};

std::optional<TermTest> term_test(Function function, const Expr& subject, std::span<const Expr> others) {
  TermTest test{function};
  const Expr* inner = &subject;
  for (const Function accessor : {Function::str, Function::lang, Function::datatype}) {
    if (const expr::Call* form = as_call(subject, accessor)) {
      test.accessor = accessor;
      inner = &form->arguments.front();
    }
  }
  if (!std::holds_alternative<Variable>(inner->form) || others.size() > most_ranged_items) return std::nullopt;
  for (const Expr& other : others) {
    if (test.constants.emplace_back(std::get_if<Constant>(&other.form)) == nullptr) return std::nullopt;
  }
  return test;
}

std::optional<TermTest> term_test(const Expr& condition) {
  const auto* form = std::get_if<expr::Call>(&condition.form);
  if (form == nullptr || form->arguments.empty()) return std::nullopt;
  const std::span<const Expr> arguments = form->arguments;
  if (as_comparison(condition) != nullptr && std::holds_alternative<Constant>(arguments[0].form)) {
    return term_test(with_sides_exchanged(form->function), arguments[1], arguments.first(1));
  }
  return term_test(form->function, arguments[0], arguments.subspan(1));
}

/// A comparison may round both numbers to floats. Whatever is further away than this compares as it does exactly.
double float_steps_from(double number, float direction) {
  constexpr double largest = std::numeric_limits<float>::max();
  return std::nextafter(std::nextafter(static_cast<float>(std::clamp(number, -largest, largest)), direction),
                        direction);
}

/// Whether the lexical form of a number, a boolean or a time can begin so.
bool may_begin_a_value(std::string_view text) {
  return text.empty() || std::string_view("+-.0123456789tfIN \t\r\n").find(text.front()) != std::string_view::npos;
}

class RangeFinder {
 public:
  RangeFinder(const Dictionary& dictionary, const Arguments& arguments) : places_(dictionary), arguments_(arguments) {}

  IdRanges of(const Expr& condition) const {
    if (const expr::Call* form = as_call(condition, Function::logical_not)) {
      const std::optional<TermTest> test = term_test(form->arguments.front());
      const bool is_total =
          test && !test->accessor && test->function >= Function::is_iri && test->function <= Function::is_numeric;
      return of(form->arguments.front()).negated(!is_total);
    }
    const expr::Call* all = as_call(condition, Function::logical_and);
    if (const expr::Call* form = all != nullptr ? all : as_call(condition, Function::logical_or)) {
      IdRanges ranges(all != nullptr ? Verdict::holds : Verdict::fails);
      for (const Expr& operand : form->arguments) ranges = all != nullptr ? ranges & of(operand) : ranges | of(operand);
      return ranges;
    }
    const std::optional<TermTest> test = term_test(condition);
    return test ? of(*test) : undecided();
  }

 private:
  static IdRanges undecided() { return IdRanges(Verdict::open); }
  const Constant& constant(const TermTest& test, size_t i) const { return value_in(arguments_, *test.constants[i]); }
  IdRanges in_classes(TermClass first, TermClass last, Verdict verdict) const {
    return {places_.classes(first, last), verdict};
  }
  IdRanges in_class(TermClass term_class, Verdict verdict) const { return in_classes(term_class, term_class, verdict); }

  IdRanges of(const TermTest& test) const {
    using enum Function;
    switch (test.function) {
      case is_blank: return test.accessor ? undecided() : in_class(TermClass::blank, Verdict::holds);
      case is_iri: return test.accessor ? undecided() : in_class(TermClass::iri, Verdict::holds);
      case is_numeric: return test.accessor ? undecided() : in_class(TermClass::numeric, Verdict::holds);
      case is_literal:
        return test.accessor ? undecided() : in_classes(TermClass::numeric, TermClass::other, Verdict::holds);
      case same_term: return test.accessor ? equal_to(test, constant(test, 0)) : only(constant(test, 0));
      case equal:
      case in: {
        IdRanges ranges(Verdict::fails);
        for (size_t i = 0; i < test.constants.size(); ++i) ranges |= equal_to(test, constant(test, i));
        return ranges;
      }
      case less:
      case less_equal:
      case greater:
      case greater_equal: return test.accessor ? undecided() : ordered(test.function, constant(test, 0).term->view());
      case strstarts:
      case regex: return beginning(test);
      case lang_matches:
        return test.accessor == lang && !constant(test, 0).term->text.empty()
                   ? in_class(TermClass::tagged_string, Verdict::open)
                   : undecided();
      default: return undecided();
    }
  }

  static IdRanges only(const Constant& constant) {
    const auto id = static_cast<uint64_t>(constant.id);
    return {{id, constant.id != TermId::none ? id + 1 : id}, Verdict::holds};
  }

  IdRanges equal_to(const TermTest& test, const Constant& constant) const {
    const TermView term = constant.term->view();
    const TermClass term_class = classify(term);
    if (test.accessor == Function::datatype)
      return term_class == TermClass::iri ? with_datatype(term.text) : undecided();
    if (test.accessor && term_class != TermClass::string) return undecided();
    if (test.accessor == Function::lang)
      return term.text.empty() ? undecided() : in_class(TermClass::tagged_string, Verdict::open);
    if (test.accessor) return with_text(term.text, true, Verdict::holds, &TermPlaces::with_text);

    if (term_class == TermClass::numeric) return {near(term), Verdict::open};
    if (term_class == TermClass::boolean) return {places_.with_value(term_class, term), Verdict::holds};
    const std::optional<xsd::Temporal> time = xsd::parse_temporal(term);
    if (!time) return only(constant);
    // Whether two dates are equal may depend on a missing zone.
    if (term_class == TermClass::date) return {places_.with_value(term_class, term), Verdict::open};
    if (xsd::family_of(time->type) != xsd::TemporalType::date_time) return unordered_kin(time->type);
    return unordered_kin(time->type) | IdRanges(places_.with_value(TermClass::date_time, term), Verdict::holds);
  }

  /// The `other` literals that can be compared with the type. Their ids say nothing of their values.
  IdRanges unordered_kin(xsd::TemporalType type) const {
    IdRanges ranges(Verdict::fails);
    for (const std::string_view datatype : xsd::temporal_datatypes) {
      const xsd::TemporalType kin = *xsd::temporal_type(datatype);
      if (xsd::family_of(kin) == xsd::family_of(type)) ranges |= IdRanges(places_.of_type(kin), Verdict::open);
    }
    return ranges;
  }

  IdRanges with_datatype(std::string_view datatype) const {
    if (datatype == vocabulary::xsd_string) return in_class(TermClass::string, Verdict::holds);
    // Data may give any datatype to an ill-formed literal.
    const IdRanges others = in_class(TermClass::other, Verdict::open);
    if (datatype == vocabulary::rdf_lang_string) return others | in_class(TermClass::tagged_string, Verdict::holds);
    if (datatype == vocabulary::xsd_date_time) return others | in_class(TermClass::date_time, Verdict::holds);
    if (datatype == vocabulary::xsd_date) return others | in_class(TermClass::date, Verdict::holds);
    return others | in_classes(TermClass::numeric, TermClass::boolean, Verdict::open);
  }

  IdSpan near(TermView term) const {
    const double number = xsd::parse_number(term.text, term.datatype).value().to_double();
    if (std::isnan(number)) return places_.of_class(TermClass::numeric);
    return places_.numbers_between(float_steps_from(number, -INFINITY), float_steps_from(number, INFINITY));
  }

  IdRanges ordered(Function comparison, TermView term) const {
    const TermClass term_class = classify(term);
    const std::optional<xsd::Temporal> time = xsd::parse_temporal(term);
    if (!time) {
      const bool has_order = term_class >= TermClass::numeric && term_class <= TermClass::string;
      return has_order ? ordered_within(term_class, comparison, term) : undecided();
    }
    IdRanges ranges = unordered_kin(time->type);
    if (xsd::family_of(time->type) != xsd::TemporalType::date_time) return ranges;
    for (const TermClass times : {TermClass::date_time, TermClass::date}) {
      // Whether a date and a dateTime have an order depends on their zones.
      const bool is_alike = (times == TermClass::date) == (term_class == TermClass::date);
      ranges |= ordered_within(times, comparison, term) & IdRanges(is_alike ? Verdict::holds : Verdict::open);
    }
    return ranges;
  }

  IdRanges ordered_within(TermClass term_class, Function comparison, TermView term) const {
    const bool is_number = term_class == TermClass::numeric;
    const IdSpan tied = is_number ? near(term) : places_.with_value(term_class, term);
    const IdSpan all = is_number ? places_.numbers_between(-HUGE_VAL, HUGE_VAL) : places_.of_class(term_class);

    const bool is_below = comparison == Function::less || comparison == Function::less_equal;
    const bool is_strict = comparison == Function::less || comparison == Function::greater;
    const IdRanges beyond(is_below ? IdSpan{all.begin, tied.begin} : IdSpan{tied.end, all.end}, Verdict::holds);
    return beyond | IdRanges(tied, is_number ? Verdict::open : is_strict ? Verdict::fails : Verdict::holds);
  }

  IdRanges beginning(const TermTest& test) const {
    const auto is_string = [&](const Constant* any) {
      return classify(value_in(arguments_, *any).term->view()) == TermClass::string;
    };
    if (test.accessor.value_or(Function::str) != Function::str || !std::ranges::all_of(test.constants, is_string))
      return undecided();
    const std::string& text = constant(test, 0).term->text;
    const std::string_view flags = test.constants.size() > 1 ? std::string_view(constant(test, 1).term->text) : "";
    const PatternPrefixes found =
        test.function == Function::regex ? prefixes_of_pattern(text, flags) : PatternPrefixes{{text}, true};
    IdRanges ranges(Verdict::fails);
    for (const std::string& prefix : found.prefixes) {
      ranges |= with_text(prefix, test.accessor.has_value(), found.suffice ? Verdict::holds : Verdict::open,
                          &TermPlaces::with_prefix);
    }
    return ranges;
  }

  using TextSearch = IdSpan (TermPlaces::*)(TermClass, std::string_view) const;

  /// Without STR, only strings have a text.
  IdRanges with_text(std::string_view text, bool through_str, Verdict verdict, TextSearch search) const {
    const auto found_in = [&](TermClass term_class) { return IdRanges((places_.*search)(term_class, text), verdict); };
    IdRanges ranges = found_in(TermClass::string) | found_in(TermClass::tagged_string);
    if (!through_str) return ranges;
    // The other literals are not in the order of their text.
    if (may_begin_a_value(text)) ranges |= in_classes(TermClass::numeric, TermClass::date, Verdict::open);
    return ranges | found_in(TermClass::iri) | in_class(TermClass::other, Verdict::open);
  }

  TermPlaces places_;
  const Arguments& arguments_;
};

RangeUse use_of(const TermTest& test) {
  using enum Function;
  switch (test.function) {
    case is_blank:
    case is_iri:
    case is_numeric:
    case is_literal:
    case less:
    case less_equal:
    case greater:
    case greater_equal: return test.accessor ? RangeUse::none : RangeUse::seek;
    case same_term:
    case equal:
    case in: return test.accessor == str ? RangeUse::test : RangeUse::seek;
    case strstarts:
    case regex: return test.accessor.value_or(str) == str ? RangeUse::test : RangeUse::none;
    case lang_matches: return test.accessor == lang ? RangeUse::seek : RangeUse::none;
    default: return RangeUse::none;
  }
}

}  // namespace

RangeUse range_use(const Expr& condition) {
  const auto* form = std::get_if<expr::Call>(&condition.form);
  if (form == nullptr) return RangeUse::none;
  const bool is_connective = form->function == Function::logical_and || form->function == Function::logical_or ||
                             form->function == Function::logical_not;
  if (!is_connective) {
    const std::optional<TermTest> test = term_test(condition);
    return test ? use_of(*test) : RangeUse::none;
  }
  RangeUse use = RangeUse::none;
  if (form->arguments.size() > most_ranged_items) return use;
  for (const Expr& operand : form->arguments) use = std::max(use, range_use(operand));
  return use;
}

IdRanges ranges_of(const Expr& condition, const Dictionary& dictionary, const Arguments& arguments) {
  const IdSpan stored = TermPlaces(dictionary).classes(TermClass::blank, TermClass::other);
  return RangeFinder(dictionary, arguments).of(condition) & IdRanges(stored, Verdict::holds);
}

}  // namespace asterism
