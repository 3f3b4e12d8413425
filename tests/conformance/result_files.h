#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "frontend/results/result_format.h"
#include "tests/reference/answer.h"

// Readers of results. They keep the rows' order, and throw for a text that is not well-formed.
namespace asterism::conformance {

std::string read_file(const std::filesystem::path& file);

/// XML, JSON, TSV or CSV. In CSV a cell is a plain literal, unless it is empty or looks like a blank node.
reference::Answer parse_result(std::string_view text, ResultFormat format);

/// An RDF file that is a graph, or describes a result in the test suites' own vocabulary.
reference::Answer read_rdf_result(const std::filesystem::path& file);

}  // namespace asterism::conformance
