#pragma once

#include <memory>

#include "cli/command.h"

namespace asterism::cli {

std::unique_ptr<Command> make_info_command();

}  // namespace asterism::cli
