#include "frontend/results/table_writer.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "frontend/results/term_encoding.h"
#include "frontend/text/terminal_text.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

constexpr size_t rows_per_page = 1000;
constexpr size_t bytes_per_page = size_t{4} << 20;
constexpr size_t narrowest_column = 5;
/// Without a terminal, a longer cell overflows its column, so that it does not pad every other row.
constexpr size_t widest_unfitted_column = 200;

PrefixTable with_well_known_prefixes(const WriterOptions& options) {
  std::vector<std::pair<std::string, std::string>> prefixes{{"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
                                                            {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
                                                            {"owl", "http://www.w3.org/2002/07/owl#"},
                                                            {"xsd", std::string(vocabulary::xsd)}};
  prefixes.insert(prefixes.end(), options.prefixes.begin(), options.prefixes.end());
  return PrefixTable(prefixes);
}

}  // namespace

TableWriter::TableWriter(const WriterOptions& options, std::function<void(std::string_view)> write)
    : prefixes_(with_well_known_prefixes(options)),
      terminal_width_(options.terminal_width),
      output_(std::move(write)) {}

void TableWriter::begin(const ResultHeader& header) {
  for (const std::string& column : header.columns) {
    heading_.push_back(escape_for_terminal(column));
    wanted_widths_.push_back(std::max<size_t>(display_width(heading_.back()), 1));
  }
}

void TableWriter::add(const RowBlock& block) {
  const std::lock_guard lock(mutex_);
  std::string scratch;
  for (size_t row = 0; row < block.rows; ++row) {
    std::vector<std::string> cells(heading_.size());
    for (size_t column = 0; column < cells.size(); ++column) {
      const uint64_t cell = block.cells[row * block.stride + column];
      if (cell != 0) cells[column] = cell_text(block.terms->resolve(cell, scratch));
      wanted_widths_[column] = std::max(wanted_widths_[column], display_width(cells[column]));
      page_bytes_ += cells[column].size();
    }
    std::ranges::move(cells, std::back_inserter(page_));
    if (++rows_ % rows_per_page == 0 || page_bytes_ > bytes_per_page) write_page();
  }
}

void TableWriter::end() {
  write_page();
  std::string tail;
  if (!heading_.empty()) append_rule(tail, "└", "┴", "┘");
  output_.finish(tail + fmt::format("{} {}\n", rows_, rows_ == 1 ? "row" : "rows"));
}

std::string TableWriter::cell_text(TermView term) const {
  std::string text;
  if (term.datatype == vocabulary::xsd_boolean && (term.text == "true" || term.text == "false")) {
    text = term.text;
  } else {
    append_turtle_term(text, term, prefixes_);
  }
  return escape_for_terminal(text);
}

/// Narrow columns keep their widths, and the others share what is left.
std::vector<size_t> TableWriter::fitted_widths() const {
  std::vector<size_t> widths = wanted_widths_;
  if (terminal_width_ == 0) {
    for (size_t& width : widths) width = std::min(width, widest_unfitted_column);
    return widths;
  }
  std::vector<size_t> order(widths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t column) { return std::pair(widths[column], column); });
  size_t room = terminal_width_ - std::min(terminal_width_, 3 * widths.size() + 1);
  for (size_t i = 0; i < order.size(); ++i) {
    size_t& width = widths[order[i]];
    width = std::min(width, std::max(room / (order.size() - i), narrowest_column));
    room -= std::min(room, width);
  }
  return widths;
}

void TableWriter::write_page() {
  if (heading_.empty()) return;
  std::string text;
  if (std::vector<size_t> widths = fitted_widths(); widths != widths_) {
    if (!widths_.empty()) append_rule(text, "└", "┴", "┘");
    widths_ = std::move(widths);
    append_rule(text, "┌", "┬", "┐");
    append_cells(text, heading_.data());
    append_rule(text, "├", "┼", "┤");
  }
  for (size_t first = 0; first < page_.size(); first += heading_.size()) append_cells(text, &page_[first]);
  page_.clear();
  page_bytes_ = 0;
  output_.add(text);
}

void TableWriter::append_cells(std::string& out, const std::string* cells) const {
  for (size_t column = 0; column < widths_.size(); ++column) {
    const size_t width = widths_[column];
    const std::string text = terminal_width_ == 0 ? cells[column] : shorten_to_width(cells[column], width);
    out.append("│ ").append(text).append(width - std::min(width, display_width(text)) + 1, ' ');
  }
  out += "│\n";
}

void TableWriter::append_rule(std::string& out, std::string_view left, std::string_view middle,
                              std::string_view right) const {
  for (size_t column = 0; column < widths_.size(); ++column) {
    out += column == 0 ? left : middle;
    for (size_t i = 0; i < widths_[column] + 2; ++i) out += "─";
  }
  out.append(right).append("\n");
}

}  // namespace asterism
