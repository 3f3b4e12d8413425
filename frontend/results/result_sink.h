#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/parallel_loop.h"
#include "frontend/term.h"

namespace asterism {

/// Turns the cells of one result into terms. Equal cells are the same term. Safe to use from many threads.
class TermResolver {
 public:
  virtual ~TermResolver() = default;
  /// `cell` is not 0. The view lasts until `scratch` changes or the query ends.
  virtual TermView resolve(uint64_t cell, std::string& scratch) const = 0;
};

/// Some rows of a result, one after the other. A cell of 0 is unbound.
struct RowBlock {
  const uint64_t* cells = nullptr;
  size_t rows = 0;
  size_t stride = 0;  ///< Cells from one row to the next; at least the number of columns.
  const TermResolver* terms = nullptr;
  const ParallelLoop* in_parallel = nullptr;  ///< If set, threads that are free to help with this block.
};

enum class ResultKind : uint8_t {
  solutions,  ///< SELECT.
  boolean,    ///< ASK: no columns, and one row if the answer is yes.
  graph,      ///< CONSTRUCT and DESCRIBE: each row is a distinct, valid triple.
};

/// The columns that make each row an edge of a drawing. A row in which an end is unbound is none.
struct DrawnColumns {
  size_t start = 0;
  size_t end = 0;
  std::optional<size_t> property;
  std::optional<size_t> inverse;  ///< True where the edge goes against its triple.
};

struct ResultHeader {
  ResultKind kind = ResultKind::solutions;
  std::vector<std::string> columns;
  /// The names, without their colon, and IRIs that the query had declared.
  std::vector<std::pair<std::string, std::string>> prefixes;
  /// Set for a graph, and for solutions that have `path:start` and `path:end` of a path service.
  std::optional<DrawnColumns> edges;
};

/// Takes a result as it is produced. A method that throws ends the query with that error, and one that blocks
/// holds the query back.
class ResultSink {
 public:
  virtual ~ResultSink() = default;
  virtual void begin(const ResultHeader& header) = 0;
  /// Called by several threads at once, unless the result is ordered.
  virtual void add(const RowBlock& block) = 0;
  /// Called only if the result is complete.
  virtual void end() = 0;
  /// Asked after `begin`. A sink that resolves a block's cells only during its `add`, and with that block's resolver,
  /// should say no: a term that the query computes only for the result is then freed once it has been added.
  virtual bool keeps_cells() const { return true; }
};

}  // namespace asterism
