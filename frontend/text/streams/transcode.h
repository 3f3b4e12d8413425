#pragma once

#include <string>

#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// The stream converted to UTF-8 from an encoding that iconv knows.
InputStream transcoded(InputStream input, const std::string& encoding);

/// Drops a byte-order mark, and converts from UTF-16 or UTF-32 where the mark or the first characters show them.
/// Other bytes pass unchecked. `was_unicode` learns whether there was such evidence.
InputStream as_utf8(InputStream input, bool* was_unicode = nullptr);

}  // namespace asterism
