#pragma once

#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// Converts an XML document to UTF-8 from the encoding that it declares, unless it is known to be Unicode already,
/// and blanks that part of the declaration. Every parser of the result then reads the same characters.
InputStream apply_declared_encoding(InputStream input, bool is_unicode);

}  // namespace asterism
