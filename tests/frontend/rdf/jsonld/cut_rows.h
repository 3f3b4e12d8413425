#pragma once

#include <string>

#include "tests/support/jsonld_cuts.h"
#include "tests/support/term_rows.h"

namespace asterism {

/// The distinct statements of a document that is cut as finely as can be.
inline TermRows read_in_tiny_cuts(const std::string& content, const ReadOptions& options,
                                  jsonld::CutSizes sizes = tiny_cuts) {
  struct : StatementSink {
    void add(unsigned /*lane*/, const Statement& statement) override {
      rows.push_back(
          {Term::copy_of(statement.subject), Term::copy_of(statement.predicate), Term::copy_of(statement.object)});
      if (statement.graph) rows.back().emplace_back(Term::copy_of(*statement.graph));
    }
    TermRows rows;
  } sink;
  read_jsonld_in_cuts(content, options, sink, sizes);
  return distinct_rows(sink.rows);
}

}  // namespace asterism
