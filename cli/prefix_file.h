#pragma once

#include <string>
#include <vector>

#include "frontend/sparql/algebra.h"

namespace asterism::cli {

/// All that a file with the name of an RDF format declares, or else those at the start of a SPARQL or Turtle text.
/// It is an error if there are none.
std::vector<Prefix> prefixes_in_file(const std::string& path);

}  // namespace asterism::cli
