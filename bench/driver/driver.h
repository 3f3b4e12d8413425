#pragma once

#include <functional>
#include <istream>
#include <string>
#include <vector>
#include "engine/database.h"

namespace asterism::bench {

struct OpenStore {
  const std::string& folder;
  const Database& database;
};

/// A request that a program adds to those of the driver.
struct ExtraRequest {
  std::string verb;
  std::string help;  ///< Its line in the usage text.
  /// Reads the rest of the request's line, and gives the members of the JSON object that answers it.
  std::function<std::string(const OpenStore& store, std::istream& request)> answer;
};

/// The whole of `asterism-measure`: answers requests until standard input ends, and returns the exit status.
int run_driver(const std::vector<std::string>& arguments, const std::vector<ExtraRequest>& extras);

}  // namespace asterism::bench
