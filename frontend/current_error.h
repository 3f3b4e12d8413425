#pragma once

#include <string_view>

#include "frontend/error.h"

namespace asterism {

/// Inside a handler: whatever is being handled, as an Error.
Error current_error(std::string_view out_of_memory = "the machine ran out of memory");

}  // namespace asterism
