#include "frontend/results/dot_writer.h"

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/results/term_encoding.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

/// Graphviz gives a meaning to backslashes and to HTML's entities in a label, and refuses a very long string.
std::string dot_string(std::string_view text) {
  constexpr size_t most_characters = 200;
  std::string quoted = "\"";
  for (size_t count = 0; !text.empty() && count < most_characters; ++count) {
    const char32_t code = utf8::take(text).value_or('?');
    if (code == '"' || code == '\\') quoted += '\\';
    code == '&' ? void(quoted += "&amp;") : utf8::append(quoted, code < ' ' ? ' ' : code);
  }
  return quoted + (text.empty() ? "\"" : "…\"");
}

}  // namespace

void DotWriter::begin(const ResultHeader& header) {
  if (header.kind != ResultKind::graph && !header.edges) {
    throw Error(
        ErrorKind::usage,
        "the format dot needs CONSTRUCT, DESCRIBE, or a SELECT of the path:start and path:end of a path service");
  }
  columns_ = header.edges.value_or(DrawnColumns{.start = 0, .end = 2, .property = 1});
}

std::string DotWriter::name_of(TermView term) const {
  std::string name;
  append_turtle_term(name, term, prefixes_);
  return name;
}

void DotWriter::add(const RowBlock& block) {
  std::string scratch;
  for (size_t row = 0; row < block.rows; ++row) {
    const auto term_in = [&](std::optional<size_t> column) -> std::optional<Term> {
      const uint64_t cell = column ? block.cells[row * block.stride + *column] : 0;
      return cell != 0 ? std::optional(Term::copy_of(block.terms->resolve(cell, scratch))) : std::nullopt;
    };
    const std::optional<Term> start = term_in(columns_.start);
    const std::optional<Term> end = term_in(columns_.end);
    if (!start || !end) continue;
    std::string text = term_in(columns_.inverse).value_or(Term()).text == "true" ? "^" : "";
    if (const std::optional<Term> property = term_in(columns_.property)) text += name_of(property->view());
    const std::lock_guard lock(mutex_);
    edges_.insert({*start, *end, std::move(text)});
    if (edges_.size() > most_edges)
      throw Error(ErrorKind::limit, fmt::format("more than {} edges are too many to draw", most_edges));
  }
}

void DotWriter::end() {
  std::map<TermView, size_t> numbers;
  std::string text = "digraph result {\n  rankdir=LR;\n";
  for (const Edge& edge : edges_) {
    for (const Term* node : {&edge.start, &edge.end}) {
      const auto [entry, is_new] = numbers.try_emplace(node->view(), numbers.size());
      if (!is_new) continue;
      const bool is_literal = node->kind == TermKind::literal;
      const std::string name = name_of(node->view());
      const std::optional<std::string> label = label_of_ && !is_literal ? label_of_(*node) : std::nullopt;
      text += fmt::format("  n{} [label={}, tooltip={}{}];\n", entry->second, dot_string(label.value_or(name)),
                          dot_string(name), is_literal ? ", shape=box" : "");
    }
  }
  for (const Edge& edge : edges_) {
    text += fmt::format("  n{} -> n{} [label={}];\n", numbers.at(edge.start.view()), numbers.at(edge.end.view()),
                        dot_string(edge.text));
  }
  write_(text + "}\n");
}

}  // namespace asterism
