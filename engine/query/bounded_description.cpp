#include "engine/query/bounded_description.h"

#include <map>
#include <mutex>

namespace asterism {
namespace {

/// Joins the results of several runs into one, and notes the blank nodes in them.
class DescriptionSink final : public ResultSink {
 public:
  DescriptionSink(ResultSink& sink, MemoryBudget& budget) : sink_(sink), memory_(budget, "DESCRIBE") {}

  void begin(const ResultHeader& header) override {
    if (!std::exchange(has_begun_, true)) sink_.begin(header);
  }
  void add(const RowBlock& block) override {
    std::string scratch;
    for (size_t row = 0; row < block.rows; ++row) {
      constexpr size_t subject = 0;
      constexpr size_t object = 2;
      for (const size_t column : {subject, object}) {
        const TermView term = block.terms->resolve(block.cells[row * block.stride + column], scratch);
        if (term.kind == TermKind::blank) note(term.text, column == subject);
      }
    }
    sink_.add(block);
  }
  void end() override {}

  /// Some of the blank nodes that no run has described yet. They count as described from now on.
  std::vector<Node> take_open_nodes() {
    constexpr size_t most_in_a_run = 1000;
    std::vector<Node> nodes;
    for (; !open_.empty() && nodes.size() < most_in_a_run; open_.pop_back()) {
      auto& [label, is_described] = *open_.back();
      if (!std::exchange(is_described, true)) nodes.emplace_back(Term::blank(label));
    }
    return nodes;
  }

 private:
  using Nodes = std::map<std::string, bool>;

  void note(std::string_view label, bool is_subject) {
    constexpr size_t bytes_of_an_entry = 96;
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = is_described_.try_emplace(std::string(label), false);
    entry->second |= is_subject;
    if (!is_new) return;
    memory_.grow(bytes_of_an_entry + label.size());
    open_.push_back(entry);
  }

  ResultSink& sink_;
  MemoryLease memory_;
  bool has_begun_ = false;
  std::mutex mutex_;
  Nodes is_described_;
  std::vector<Nodes::iterator> open_;
};

}  // namespace

QueryReport describe_with_blank_nodes(const Version& version, const ParsedQuery& parsed, ResultSink& sink,
                                      Watchdog::Watch& watch) {
  QueryOptions options = parsed.options;
  options.describe = Describe::triples;
  DescriptionSink description(sink, version.engine().resources.memory);
  QueryReport report =
      answer_parsed(version, {parsed.query, parsed.stack, parsed.parameters, options}, description, watch);

  Query further{.form = QueryForm::describe, .select = {algebra::Pattern{}}, .dataset = parsed.query.dataset};
  while (!(further.described = description.take_open_nodes()).empty()) {
    const QueryReport run = answer_parsed(version, {further, Stack::usual, {}, options}, description, watch);
    report.rows += run.rows;
    report.run += run.optimize + run.generate + run.compile + run.run;
    report.rounds += run.rounds;
    report.bytes_shipped += run.bytes_shipped;
    report.peak_memory = std::max(report.peak_memory, run.peak_memory);
    report.bytes_spilled = std::max(report.bytes_spilled, run.bytes_spilled);
  }
  sink.end();
  return report;
}

}  // namespace asterism
