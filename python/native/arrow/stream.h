#pragma once

#include <pybind11/pybind11.h>

#include "python/native/results/result.h"

namespace asterism::python {

/// What `__arrow_c_stream__` returns. DuckDB asks for one stream for the schema and another for the rows, so a stream
/// becomes the result's reader only with its first batch.
pybind11::capsule export_arrow_stream(const std::shared_ptr<Result>& result, bool is_exact);

}  // namespace asterism::python
