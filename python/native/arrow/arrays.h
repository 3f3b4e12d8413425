#pragma once

#include <string>
#include <vector>

#include "python/native/arrow/abi.h"
#include "python/native/results/column_type.h"

namespace asterism::python {

struct TableLayout {
  std::vector<std::string> names;
  std::vector<ColumnType> types;
  bool is_exact = false;  ///< Text is in the syntax of N-Triples, and not the bare IRI or lexical form.
};

ArrowSchema make_schema(const TableLayout& layout);
ArrowArray make_record_batch(const Batch& batch, const TableLayout& layout);

}  // namespace asterism::python
