#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "frontend/text/streams/input_stream.h"

namespace asterism {

/// Opens a file, a pipe, or "-" for standard input. `on_read` gets the size of each read, and 0 many times a second
/// while a pipe is silent. It may throw to end the reading.
InputStream open_file_stream(const std::string& path, std::function<void(size_t)> on_read);

}  // namespace asterism
