#pragma once

#include "cli/io/messages.h"

namespace asterism::cli {

/// As in a shell, a status above this is that much more than the number of the signal that stopped the work.
inline constexpr int signal_status_base = 128;

/// Inside a `catch`, tells the user what went wrong and returns the exit status for it.
int report_current_failure(Messages& messages);

}  // namespace asterism::cli
