#pragma once

#include <istream>
#include <string>

#include "engine/database.h"

// The requests that run queries. Each reads the rest of its line, and gives the members of a JSON object.
namespace asterism::bench {

/// `form` is count, tsv or cells.
std::string time_query(const Database& database, const std::string& form, std::istream& request);

std::string take_answer(const Database& database, std::istream& request);

std::string time_stream(const Database& database, std::istream& request);

}  // namespace asterism::bench
