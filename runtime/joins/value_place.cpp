#include "runtime/joins/value_place.h"

#include <bit>
#include <cmath>

#include "runtime/values/operand_reader.h"

namespace asterism {

ValuePlace place_of_value(Operand operand, const TermTable& terms) {
  SmallNumber small;
  if (operand.kind == OperandKind::value) small = terms.small_number(operand.bits);
  if (operand.kind == OperandKind::integer) small = {SmallNumber::Kind::integer, operand.bits};
  if (small.kind == SmallNumber::Kind::integer) {
    const auto number = static_cast<int64_t>(small.bits);
    return {TermClass::numeric, static_cast<double>(number), false, static_cast<float>(number)};
  }

  OperandReader reader;
  reader.load(operand, terms);
  if (const xsd::Temporal* time = reader.temporal())
    return {TermClass::date_time, static_cast<double>(xsd::rough_seconds(*time))};
  switch (reader.term_class()) {
    case TermClass::numeric: {
      const xsd::Number& number = reader.number();
      return {TermClass::numeric, number.to_double(), number.type == xsd::NumericType::float32,
              number.is_exact() ? std::optional(number.to_float()) : std::nullopt};
    }
    case TermClass::boolean: return {TermClass::boolean, reader.boolean() ? 1.0 : 0.0};
    default: return {reader.term_class()};
  }
}

uint64_t equality_words_of(Value value, const TermTable& terms, bool probes,
                           std::span<uint64_t, most_equality_words> words) {
  const ValuePlace found = place_of_value({OperandKind::value, value}, terms);
  if (found.term_class < TermClass::numeric || found.term_class > TermClass::date) {
    words[0] = value;
    return 1;
  }
  if (std::isnan(found.place)) return 0;
  // Adding 0 turns -0 into 0.
  words[0] = std::bit_cast<uint64_t>(found.place + 0.0);

  // Equality is not transitive here: the decimal 0.1 is equal to the double 0.1 and to the float 0.1, which differ. So
  // a float and a decimal that only rounds to it meet under a second word, which says on which side the float is.
  const bool is_rounded = found.as_float && static_cast<double>(*found.as_float) != found.place;
  if (!is_rounded && !found.is_float) return 1;
  // These are the bits of NaNs, and so of no first word.
  constexpr uint64_t float_probes = uint64_t{0x7FF9} << 48;
  constexpr uint64_t float_is_in_table = uint64_t{0x7FFA} << 48;
  const float rounded = is_rounded ? *found.as_float : static_cast<float>(found.place);
  words[1] = (found.is_float == probes ? float_probes : float_is_in_table) | std::bit_cast<uint32_t>(rounded + 0.0F);
  return 2;
}

}  // namespace asterism
