#pragma once

#include <string>
#include <vector>

#include "engine/database.h"

namespace asterism::protocol {

/// The JSON with which the server answers a change.
std::string update_answer(const UpdateReport& report, const std::vector<std::string>& warnings = {});

}  // namespace asterism::protocol
