#include "tests/support/isomorphism.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <utility>

namespace asterism {
namespace {

/// A blank node is its number from 0, and any other cell a negative number that both sides share.
using CodedRow = std::vector<int64_t>;
/// For each side, the colour of each blank node. Only nodes of one colour may be renamed to each other.
using Colouring = std::array<std::vector<int64_t>, 2>;

template <class Key>
int64_t number_of(std::map<Key, int64_t>& numbers, const Key& key) {
  return numbers.emplace(key, numbers.size()).first->second;
}

/// Colour refinement, with a search wherever it leaves a choice.
class RenamingSearch {
 public:
  RenamingSearch(const TermRows& left, const TermRows& right) {
    std::map<std::optional<Term>, int64_t> ground;
    for (const size_t side : {0, 1}) {
      std::map<std::string, int64_t> blanks;
      for (const TermRow& row : side == 0 ? left : right) {
        CodedRow& coded = rows_[side].emplace_back();
        for (const std::optional<Term>& cell : row) {
          const bool blank = cell && cell->kind == TermKind::blank;
          coded.push_back(blank ? number_of(blanks, cell->text) : -1 - number_of(ground, cell));
        }
      }
      uniform_[side].resize(blanks.size());
    }
  }

  bool succeeds() const { return uniform_[0].size() == uniform_[1].size() && search(uniform_); }

  /// Blank nodes are numbered as they first appear, so sequences need no search.
  bool succeeds_in_order() const { return rows_[0] == rows_[1]; }

 private:
  std::vector<CodedRow> coloured_rows(size_t side, const Colouring& colours) const {
    std::vector<CodedRow> rows = rows_[side];
    for (CodedRow& row : rows) {
      for (int64_t& cell : row) cell = cell < 0 ? cell : colours[side][cell];
    }
    return rows;
  }

  /// Splits the colours by the rows and columns in which their nodes occur, and returns the number of colours.
  size_t refine(Colouring& colours) const {
    using Occurrences = std::vector<std::pair<int64_t, size_t>>;
    std::map<CodedRow, int64_t> row_numbers;
    std::map<std::pair<int64_t, Occurrences>, int64_t> refined;
    for (const size_t side : {0, 1}) {
      const std::vector<CodedRow> coloured = coloured_rows(side, colours);
      std::vector<Occurrences> occurrences(colours[side].size());
      for (size_t row = 0; row < coloured.size(); ++row) {
        for (size_t column = 0; column < coloured[row].size(); ++column) {
          const int64_t cell = rows_[side][row][column];
          if (cell >= 0) occurrences[cell].emplace_back(number_of(row_numbers, coloured[row]), column);
        }
      }
      for (size_t node = 0; node < occurrences.size(); ++node) {
        std::sort(occurrences[node].begin(), occurrences[node].end());
        colours[side][node] = number_of(refined, {colours[side][node], occurrences[node]});
      }
    }
    return refined.size();
  }

  bool same_coloured_rows(const Colouring& colours) const {
    std::array rows{coloured_rows(0, colours), coloured_rows(1, colours)};
    for (auto& side : rows) std::sort(side.begin(), side.end());
    return rows[0] == rows[1];
  }

  /// Pairs the nodes of each colour in their order, which is right wherever they are interchangeable.
  bool first_guess_fits(Colouring colours) const {
    std::map<std::pair<int64_t, size_t>, int64_t> pairs;
    for (auto& side : colours) {
      std::map<int64_t, size_t> seen;
      for (int64_t& colour : side) colour = number_of(pairs, {colour, seen[colour]++});
    }
    return same_coloured_rows(colours);
  }

  bool search(Colouring colours) const {
    size_t count = 0;
    while (true) {
      const size_t before = std::exchange(count, refine(colours));
      if (!same_coloured_rows(colours)) return false;
      if (first_guess_fits(colours)) return true;
      if (count == before) break;
    }
    for (size_t node = 0; node < colours[0].size(); ++node) {
      if (std::count(colours[0].begin(), colours[0].end(), colours[0][node]) == 1) continue;
      for (size_t other = 0; other < colours[1].size(); ++other) {
        if (colours[1][other] != colours[0][node]) continue;
        Colouring paired = colours;
        paired[0][node] = paired[1][other] = static_cast<int64_t>(count);
        if (search(std::move(paired))) return true;
      }
      break;
    }
    return false;
  }

  std::array<std::vector<CodedRow>, 2> rows_;
  Colouring uniform_;
};

}  // namespace

bool isomorphic(const TermRows& left, const TermRows& right) { return RenamingSearch(left, right).succeeds(); }

bool isomorphic_in_order(const TermRows& left, const TermRows& right) {
  return RenamingSearch(left, right).succeeds_in_order();
}

}  // namespace asterism
