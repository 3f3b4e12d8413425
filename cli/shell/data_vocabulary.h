#pragma once

#include <string>
#include <vector>

#include "engine/database.h"

namespace asterism::cli {

/// The IRIs of the data's most used properties and classes, over all graphs, with the most frequent first.
struct DataVocabulary {
  std::vector<std::string> properties;
  std::vector<std::string> classes;
};

/// Where counting all triples would keep a person waiting, it counts only some.
DataVocabulary read_vocabulary(const Database& database, const StopSignal& stop);

}  // namespace asterism::cli
