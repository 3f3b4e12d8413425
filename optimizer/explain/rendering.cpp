#include <cmath>

#include <fmt/format.h>

#include "frontend/text/escape.h"
#include "frontend/text/terminal_text.h"
#include "optimizer/explain/explanation.h"

namespace asterism {
namespace {

/// Deeper levels are not indented further, or the text would grow with the square of the plan.
constexpr size_t deepest_indent = 60;

double shown(double estimate) { return std::isfinite(estimate) ? std::min(estimate, 1e300) : 1e300; }

std::string rounded(double rows) {
  return shown(rows) < 1e15 ? fmt::format("{:.0f}", rows) : fmt::format("{:.2g}", shown(rows));
}

std::string shipping_text(Shipping shipping) {
  return fmt::format("{} bytes shipped in {} round{}", shipping.bytes, shipping.rounds,
                     shipping.rounds == 1 ? "" : "s");
}

std::string figures_text(const ExplainedNode& node) {
  const NodeFigures& figures = node.figures;
  std::string text = "estimated " + rounded(node.estimated_rows);
  if (figures.rows) text += fmt::format(", actual {}", *figures.rows);
  if (figures.rows_by_worker.size() > 1)
    text += fmt::format(" ({} on the busiest worker)", std::ranges::max(figures.rows_by_worker));
  if (figures.pipeline) text += fmt::format(", pipeline {}", *figures.pipeline);
  return figures.shipping ? text + ", " + shipping_text(*figures.shipping) : text;
}

std::string title_of(const ExplainedNode& node) {
  return escape_for_terminal(node.detail.empty() ? node.name : node.name + " " + node.detail);
}

void append_tree(std::string& out, const ExplainedNode& node, const std::string& indent, size_t depth) {
  out += fmt::format("{}  [{}]\n", title_of(node), figures_text(node));
  for (const ExplainedNode& input : node.inputs) {
    const bool last = &input == &node.inputs.back();
    out.append(indent).append(last ? "└─ " : "├─ ");
    append_tree(out, input, depth < deepest_indent ? indent + (last ? "   " : "│  ") : indent, depth + 1);
  }
}

std::string summary_text(const Explanation& explanation) {
  std::string out;
  for (const std::string& note : explanation.notes) out += "note: " + escape_for_terminal(note) + "\n";
  if (!explanation.run) return out;
  const RunFigures& run = *explanation.run;
  for (size_t i = 0; i < run.pipelines.size(); ++i) {
    const RunFigures::Pipeline& pipeline = run.pipelines[i];
    out += fmt::format("pipeline {}: {:.3f} ms, {} tier: {}\n", i, pipeline.seconds * 1e3,
                       pipeline.optimized ? "optimized" : "fast", pipeline.description);
  }
  for (size_t number = 0; number < run.ranks.size(); ++number) {
    const RunFigures::Rank& rank = run.ranks[number];
    out += fmt::format("{}: {} rows, {:.3f} ms working, {:.3f} ms polling, {} bytes sent, {} received\n",
                       number == 0 ? "master" : fmt::format("worker {}", number), rank.rows, rank.working_seconds * 1e3,
                       rank.polling_seconds * 1e3, rank.bytes_sent, rank.bytes_received);
  }
  out += fmt::format("{} row{}, {}{}\n", run.rows, run.rows == 1 ? "" : "s", shipping_text(run.shipping),
                     run.bytes_spilled != 0 ? fmt::format(", {} bytes spilled", run.bytes_spilled) : "");
  for (const auto& [phase, seconds] : run.timing) {
    out += fmt::format("{} {:.3f} ms{}", phase, seconds * 1e3, &phase == &run.timing.back().first ? "\n" : ", ");
  }
  return out;
}

std::string json_string(std::string_view text) {
  std::string out;
  append_quoted(out, text);
  return out;
}

std::string json_members(Shipping shipping) {
  return fmt::format(R"(,"bytes_shipped":{},"rounds":{})", shipping.bytes, shipping.rounds);
}

template <class Item, class Append>
void append_list(std::string& out, const std::vector<Item>& items, const Append& append) {
  for (const Item& item : items) {
    if (&item != items.data()) out += ',';
    append(item);
  }
}

void append_json(std::string& out, const ExplainedNode& node) {
  out += fmt::format(R"({{"operator":{},"detail":{},"estimated_rows":{:.6g},"cost":{:.6g})", json_string(node.name),
                     json_string(node.detail), shown(node.estimated_rows), shown(node.cost));
  if (node.figures.rows) out += fmt::format(R"(,"actual_rows":{})", *node.figures.rows);
  if (!node.figures.rows_by_worker.empty())
    out += fmt::format(R"(,"rows_by_worker":[{}])", fmt::join(node.figures.rows_by_worker, ","));
  if (node.figures.pipeline) out += fmt::format(R"(,"pipeline":{})", *node.figures.pipeline);
  if (node.figures.shipping) out += json_members(*node.figures.shipping);
  out += R"(,"inputs":[)";
  append_list(out, node.inputs, [&](const ExplainedNode& input) { append_json(out, input); });
  out += "]}";
}

void append_json(std::string& out, const RunFigures& run) {
  out += R"(,"pipelines":[)";
  append_list(out, run.pipelines, [&](const RunFigures::Pipeline& pipeline) {
    out += fmt::format(R"({{"id":{},"description":{},"seconds":{:.9f},"tier":"{}"}})", &pipeline - run.pipelines.data(),
                       json_string(pipeline.description), pipeline.seconds, pipeline.optimized ? "optimized" : "fast");
  });
  out += R"(],"ranks":[)";
  append_list(out, run.ranks, [&](const RunFigures::Rank& rank) {
    out += fmt::format(R"({{"rank":{},"rows":{},"working_seconds":{:.9f},"polling_seconds":{:.9f},)"
                       R"("bytes_sent":{},"bytes_received":{}}})",
                       &rank - run.ranks.data(), rank.rows, rank.working_seconds, rank.polling_seconds, rank.bytes_sent,
                       rank.bytes_received);
  });
  out += fmt::format(R"(],"rows":{}{},"bytes_spilled":{},"timing":{{)", run.rows, json_members(run.shipping),
                     run.bytes_spilled);
  append_list(out, run.timing,
              [&](const auto& phase) { out += fmt::format(R"("{}":{:.9f})", phase.first, phase.second); });
  out += '}';
}

/// Graphviz reads backslashes and entities inside a label, and refuses a long string.
std::string dot_label(std::string_view text) {
  constexpr size_t longest_piece = 4000;
  std::string out = "\"";
  size_t piece = 0;
  for (const char letter : text) {
    const bool starts_character = (letter & 0xC0) != 0x80;
    if (++piece > longest_piece && starts_character) {
      out += "\" + \"";
      piece = 0;
    }
    if (letter == '"' || letter == '\\') out += '\\';
    out += letter == '\n' ? "\\n" : letter == '&' ? "&amp;" : std::string(1, letter);
  }
  return out + '"';
}

size_t append_dot(std::string& out, const ExplainedNode& node, size_t& count) {
  const size_t number = count++;
  out += fmt::format("  n{} [label={}];\n", number, dot_label(title_of(node) + "\n" + figures_text(node)));
  for (const ExplainedNode& input : node.inputs) {
    const size_t below = append_dot(out, input, count);
    out += fmt::format("  n{} -> n{};\n", below, number);
  }
  return number;
}

}  // namespace

std::string render_text(const Explanation& explanation) {
  std::string out;
  append_tree(out, explanation.root, "", 0);
  const std::string summary = summary_text(explanation);
  return summary.empty() ? out : out + "\n" + summary;
}

std::string render_json(const Explanation& explanation) {
  std::string out = R"({"plan":)";
  append_json(out, explanation.root);
  out += R"(,"notes":[)";
  append_list(out, explanation.notes, [&](const std::string& note) { out += json_string(note); });
  out += R"(],"facts":[)";
  append_list(out, explanation.facts, [&](const std::string& fact) { out += json_string(fact); });
  out += ']';
  if (explanation.run) append_json(out, *explanation.run);
  return out + "}\n";
}

std::string render_dot(const Explanation& explanation) {
  std::string out = "digraph plan {\n  rankdir=BT;\n  node [shape=box];\n";
  size_t count = 0;
  append_dot(out, explanation.root, count);
  return out + fmt::format("  label={};\n}}\n", dot_label(summary_text(explanation)));
}

}  // namespace asterism
