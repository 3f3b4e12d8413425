#include "tests/reference/answer.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <stdexcept>

#include "tests/support/isomorphism.h"

namespace asterism::reference {
namespace {

size_t width_of(const Answer& answer) { return answer.kind == ResultKind::graph ? 3 : answer.columns.size(); }

std::string header_of(const Answer& answer) {
  std::string header;
  for (const std::string& column : answer.columns) header.append("?").append(column).append(" ");
  return header;
}

TermRows in_columns(const Answer& answer, const std::vector<std::string>& columns) {
  if (answer.columns == columns) return answer.rows;
  TermRows rows;
  for (const TermRow& row : answer.rows) {
    TermRow& arranged = rows.emplace_back();
    for (const std::string& name : columns) {
      arranged.push_back(row.at(std::ranges::find(answer.columns, name) - answer.columns.begin()));
    }
  }
  return rows;
}

TermRows with_ranks(TermRows rows, const std::vector<size_t>& ranks) {
  for (size_t i = 0; i < ranks.size(); ++i) rows[i].emplace_back(Term::literal(std::to_string(ranks[i])));
  return rows;
}

std::string first_rows(TermRows rows) {
  const size_t shown = std::min<size_t>(rows.size(), 30);
  const char* const more = shown < rows.size() ? "...\n" : "";
  rows.resize(shown);
  return format_rows(rows) + more;
}

std::string only_in_first(TermRows first, TermRows second) {
  std::ranges::sort(first);
  std::ranges::sort(second);
  TermRows rest;
  std::ranges::set_difference(first, second, std::back_inserter(rest));
  return first_rows(std::move(rest));
}

class TermList : public TermResolver {
 public:
  uint64_t cell_of(const Term& term) {
    const auto [entry, is_new] = cells_.try_emplace(term, terms_.size() + 1);
    if (is_new) terms_.push_back(entry->first.view());
    return entry->second;
  }
  TermView resolve(uint64_t cell, std::string& /*scratch*/) const override { return terms_.at(cell - 1); }

 private:
  std::map<Term, uint64_t> cells_;
  std::vector<TermView> terms_;
};

}  // namespace

std::optional<std::string> difference(const Answer& expected, const Answer& actual) {
  if (expected.kind != actual.kind) return "the result is of another kind";
  if (!std::ranges::is_permutation(expected.columns, actual.columns)) {
    return "expected the columns " + header_of(expected) + "but got " + header_of(actual);
  }
  const TermRows rows = in_columns(actual, expected.columns);
  if (!isomorphic(expected.rows, rows)) {
    return "expected " + std::to_string(expected.rows.size()) + " rows and got " + std::to_string(rows.size()) + ": " +
           header_of(expected) + "\nmissing:\n" + only_in_first(expected.rows, rows) + "unexpected:\n" +
           only_in_first(rows, expected.rows);
  }
  if (expected.ranks.empty() ||
      isomorphic(with_ranks(expected.rows, expected.ranks), with_ranks(rows, expected.ranks))) {
    return std::nullopt;
  }
  return "expected the order\n" + first_rows(expected.rows) + "but got\n" + first_rows(rows);
}

void AnswerSink::begin(const ResultHeader& header) {
  answer_ = {.kind = header.kind};
  if (header.kind == ResultKind::solutions) answer_.columns = header.columns;
  complete_ = false;
}

void AnswerSink::add(const RowBlock& block) {
  const std::lock_guard lock(mutex_);
  std::string scratch;
  for (size_t i = 0; i < block.rows; ++i) {
    TermRow& row = answer_.rows.emplace_back(width_of(answer_));
    for (size_t column = 0; column < row.size(); ++column) {
      const uint64_t cell = block.cells[i * block.stride + column];
      if (cell != 0) row[column] = Term::copy_of(block.terms->resolve(cell, scratch));
    }
  }
}

const Answer& AnswerSink::answer() const {
  if (!complete_) throw std::logic_error("the result has not ended");
  return answer_;
}

void replay(const Answer& answer, ResultSink& sink) {
  TermList terms;
  std::vector<uint64_t> cells;
  for (const TermRow& row : answer.rows) {
    for (const std::optional<Term>& term : row) cells.push_back(term ? terms.cell_of(*term) : 0);
  }
  const std::vector<std::string> triple_columns = {"subject", "predicate", "object"};
  sink.begin({answer.kind, answer.kind == ResultKind::graph ? triple_columns : answer.columns});
  if (!answer.rows.empty()) sink.add({cells.data(), answer.rows.size(), width_of(answer), &terms});
  sink.end();
}

}  // namespace asterism::reference
