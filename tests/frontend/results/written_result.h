#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/results/result_writer.h"
#include "tests/support/term_rows.h"

namespace asterism {

struct ListedTerms : TermResolver {
  TermView resolve(uint64_t cell, std::string& /*scratch*/) const override { return terms[cell - 1].view(); }

  uint64_t cell_of(const std::optional<Term>& term) {
    if (!term) return 0;
    const size_t position = std::find(terms.begin(), terms.end(), *term) - terms.begin();
    if (position == terms.size()) terms.push_back(*term);
    return position + 1;
  }

  std::vector<Term> terms;
};

inline std::string written(ResultFormat format, const ResultHeader& header, const TermRows& rows,
                           WriterOptions options = {}) {
  std::string out;
  const auto writer = make_result_writer(format, std::move(options), [&](std::string_view text) { out += text; });
  ListedTerms terms;
  std::vector<uint64_t> cells;
  for (const TermRow& row : rows) {
    for (const auto& term : row) cells.push_back(terms.cell_of(term));
    cells.push_back(999);  // The stride may exceed the columns.
  }
  writer->begin(header);
  writer->add({nullptr, 0, 0, &terms});
  writer->add({cells.data(), rows.size(), header.columns.size() + 1, &terms});
  writer->end();
  return out;
}

}  // namespace asterism
