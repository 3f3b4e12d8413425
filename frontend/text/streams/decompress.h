#pragma once

#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// The stream's content if it starts like gzip, bzip2, xz or zstd, and else the stream itself. All members of an
/// archive are read. Reading one that is damaged or cut short throws.
InputStream decompressed(InputStream input);

}  // namespace asterism
