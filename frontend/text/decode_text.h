#pragma once

#include <string>
#include <string_view>

namespace asterism {

/// A text file's content as valid UTF-8 without a byte-order mark. UTF-16 and UTF-32 are converted. Any other
/// encoding is an error that names `file`, the place and the likely cause. Line ends stay as they are.
std::string decode_text(std::string bytes, std::string_view file);

}  // namespace asterism
