#include "tests/support/term_rows.h"

#include <algorithm>
#include <iterator>

#include "frontend/rdf/ntriples_writer.h"

namespace asterism {
namespace {

struct RowCollector : StatementSink {
  void add(unsigned lane, const Statement& statement) override {
    TermRow& row = lanes.at(lane).emplace_back();
    for (const TermView& term : {statement.subject, statement.predicate, statement.object}) {
      row.emplace_back(Term::copy_of(term));
    }
    if (statement.graph) row.emplace_back(Term::copy_of(*statement.graph));
  }

  std::vector<TermRows> lanes;
};

}  // namespace

TermRows read_statements(const std::vector<RdfSource>& sources, const ReadOptions& options) {
  RowCollector collector;
  collector.lanes.resize(options.threads);
  read_rdf(sources, options, collector);
  TermRows rows;
  for (TermRows& lane : collector.lanes) std::move(lane.begin(), lane.end(), std::back_inserter(rows));
  return rows;
}

TermRows distinct_rows(TermRows rows) {
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

std::string format_rows(const TermRows& rows) {
  std::string text;
  for (const TermRow& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      if (i != 0) text += ' ';
      text += row[i] ? to_ntriples(row[i]->view()) : "UNDEF";
    }
    text += '\n';
  }
  return text;
}

}  // namespace asterism
