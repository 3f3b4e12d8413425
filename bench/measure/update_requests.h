#pragma once

#include "bench/driver/driver.h"

// The requests that change the store. Each reads the rest of its line, and gives the members of a JSON object.

namespace asterism::bench {

std::string time_update(const OpenStore& store, std::istream& request);
/// The median times of the first commits and of the last, each beside that of appending to a file and syncing it.
/// With a property, the triples are a chain of its edges.
std::string time_commits(const OpenStore& store, std::istream& request);
std::string time_mixed(const OpenStore& store, std::istream& request);

}  // namespace asterism::bench
