#pragma once

#include <optional>

#include "python/native/results/batch.h"

namespace asterism::python {

struct ColumnType {
  std::optional<NativeValue::Type> native;  ///< Nothing for text. `integer` means 64 bits.
  int scale = 0;                            ///< Of a decimal.
};

/// Finds the type that holds every value of a column without loss.
class ColumnSurvey {
 public:
  void add(const Batch& batch, size_t column);
  /// Whether it is text, whatever else comes.
  bool is_settled() const { return is_text_; }
  ColumnType type() const;

 private:
  void add(const std::optional<NativeValue>& value);

  bool is_text_ = false;
  std::optional<NativeValue::Type> widest_;
  bool fits_int64_ = true;
  bool fits_double_ = true;
  int whole_digits_ = 0;
  int scale_ = 0;
};

}  // namespace asterism::python
