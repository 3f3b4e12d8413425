#pragma once

#include <memory>

#include "cli/command.h"

namespace asterism::cli {

std::unique_ptr<Command> make_update_command();

}  // namespace asterism::cli
