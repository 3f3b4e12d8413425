#pragma once

#include <optional>
#include <string>

#include "tests/engine/test_database.h"

// The sections that a case in tests/optimizer/cases may have, in any number and order:
//
//     -- with shards=3 join=hash    The settings for the sections after it. Each `with` starts from the defaults.
//     -- plan                       The text of `explain`, without the figures in brackets.
//     -- ir                         Parts of lines that the IR has in this order. It has none that follows a `!`.
//
// ASTERISM_UPDATE_PLANS=1 rewrites each `plan` section with the actual plan, so a new one may be left empty.
// tests/engine/case_file.h describes the rest of the format.
namespace asterism {

struct CaseSettings {
  Deployment deployment;
  QueryOptions options;
};

/// From words such as `shards=3`, `partitioner=metis`, `join=merge`, `reach=test`, `search=eager` and `graph=union`.
CaseSettings read_settings(const std::string& words);

std::string without_figures(const std::string& plan);

/// Describes the first expected line that the IR does not satisfy.
std::optional<std::string> unmet_expectation(const std::string& expected_lines, const std::string& ir);

}  // namespace asterism
