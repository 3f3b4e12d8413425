#pragma once

#include "frontend/bytes.h"
#include "index/layout/manifest.h"

namespace asterism::storage {

/// Describes the arrays of a store of format 1 as one choice of encodings, so that they are read where they are.
Manifest read_format_1(ByteReader& reader);

}  // namespace asterism::storage
