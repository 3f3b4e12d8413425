#pragma once

#include <functional>

#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// Moves the rest of the input to a nameless file in TMPDIR. Each call of the result gives a stream of those bytes.
/// The file is gone once the result and its streams are.
std::function<InputStream()> spool(InputStream& input);

}  // namespace asterism
