#include "python/native/results/column_type.h"

#include <algorithm>

namespace asterism::python {
namespace {

using Type = NativeValue::Type;

bool is_number(Type type) { return type >= Type::integer && type <= Type::float64; }

}  // namespace

void ColumnSurvey::add(const Batch& batch, size_t column) {
  if (is_text_) return;
  std::vector<bool> is_seen(batch.terms.size());
  is_seen[Batch::unbound] = true;
  for (size_t row = 0; row < batch.rows && !is_text_; ++row) {
    const uint32_t cell = batch.cell(row, column);
    if (!is_seen[cell]) add(native_value(batch.term(cell)));
    is_seen[cell] = true;
  }
}

void ColumnSurvey::add(const std::optional<NativeValue>& value) {
  constexpr int most_decimal_digits = 38;
  if (!value) {
    is_text_ = true;
    return;
  }
  if (widest_ && *widest_ != value->type) {
    is_text_ = !is_number(*widest_) || !is_number(value->type);
    const Type wider = std::max(*widest_, value->type);
    widest_ = wider == Type::float32 ? Type::float64 : wider;
  } else {
    widest_ = value->type;
  }
  fits_int64_ &= value->whole == static_cast<int64_t>(value->whole);
  fits_double_ &= value->floating.has_value();
  whole_digits_ = std::max(whole_digits_, value->whole_digits);
  scale_ = std::max(scale_, value->scale);
  is_text_ |= widest_ == Type::float64 ? !fits_double_ : whole_digits_ + scale_ > most_decimal_digits;
}

ColumnType ColumnSurvey::type() const {
  if (is_text_) return {};
  return {widest_ == Type::integer && !fits_int64_ ? Type::decimal : widest_, scale_};
}

}  // namespace asterism::python
