#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/rdf/reader.h"
#include "frontend/term.h"

namespace asterism {

/// A solution, in which an absent term is unbound, or a statement.
using TermRow = std::vector<std::optional<Term>>;
using TermRows = std::vector<TermRow>;

/// The sources' statements, repeats included: three terms each, and a fourth only in a named graph.
/// One file read by one thread gives them in its own order.
TermRows read_statements(const std::vector<RdfSource>& sources, const ReadOptions& options = {});

/// Sorted and without repeats, as the statements of a graph are.
TermRows distinct_rows(TermRows rows);

/// A line for each row, with N-Triples terms between spaces and `UNDEF` for what is unbound.
std::string format_rows(const TermRows& rows);

}  // namespace asterism
