#pragma once

#include <map>
#include <mutex>
#include <set>

#include "frontend/results/prefix_table.h"
#include "frontend/results/result_writer.h"

namespace asterism {

/// Writes a graph or paths for Graphviz, each edge once. It holds all of them, so that the text does not depend on the
/// order of the rows.
class DotWriter : public ResultSink {
 public:
  static constexpr size_t most_edges = 100'000;

  DotWriter(const WriterOptions& options, std::function<void(std::string_view)> write)
      : prefixes_(options.prefixes), label_of_(options.label_of), write_(std::move(write)) {}

  /// Throws a usage error unless the header has edges.
  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override;
  bool keeps_cells() const override { return false; }

 private:
  struct Edge {
    Term start;
    Term end;
    std::string text;

    auto operator<=>(const Edge&) const = default;
  };

  std::string name_of(TermView term) const;

  const PrefixTable prefixes_;
  const decltype(WriterOptions::label_of) label_of_;
  const std::function<void(std::string_view)> write_;
  DrawnColumns columns_;
  std::mutex mutex_;
  std::set<Edge> edges_;
};

}  // namespace asterism
