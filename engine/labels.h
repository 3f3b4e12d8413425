#pragma once

#include "engine/database.h"
#include "frontend/results/result_writer.h"

namespace asterism {

/// What WriterOptions::label_of needs to show terms by the labels that the data has for them, in any graph. A label in
/// English or in no language comes first. The signal, which may be null, outlives it.
__attribute__((visibility("default"))) decltype(WriterOptions::label_of) labels_in(const Database& database,
                                                                                   const StopSignal* stop = nullptr);

}  // namespace asterism
