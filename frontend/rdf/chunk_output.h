#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/document.h"
#include "frontend/rdf/leniency.h"
#include "frontend/rdf/reader.h"
#include "frontend/text/text_cursor.h"

namespace asterism {

/// A fault at a place in the text being parsed. It becomes an Error before it leaves the reader.
struct SyntaxFault : std::runtime_error {
  SyntaxFault(const char* place, const std::string& message, ErrorKind kind = ErrorKind::bad_input)
      : std::runtime_error(message), place(place), kind(kind) {}

  const char* place;
  ErrorKind kind;
};

/// What came of parsing a chunk: some whole statements of a file. Its lines count from the chunk's start.
struct ChunkReport {
  struct Remark {
    Error error;
    std::optional<Leniency> leniency;  ///< Without one, a statement was skipped.
  };

  uint64_t statements = 0;
  std::vector<Remark> remarks;
  std::optional<Error> fault;  ///< Ends the reading.
  uint64_t line_ends = 0;
  uint64_t last_line_columns = 0;
};

/// Takes the statements and the faults that a parser finds in one chunk.
class ChunkOutput {
 public:
  ChunkOutput(const Document& document, std::string_view text, const ReadOptions& options, StatementSink& sink,
              unsigned lane)
      : document_(document), text_(text), options_(options), sink_(sink), lane_(lane), cursor_(text) {}

  const Document& document() const { return document_; }
  bool skips_invalid() const { return options_.skip_invalid; }

  void add(Statement& statement) {
    if (!statement.graph && !document_.graph.empty()) statement.graph = TermView{TermKind::iri, document_.graph};
    sink_.add(lane_, statement);
    if (++report_.statements % 4096 == 0 && options_.stop != nullptr) options_.stop->check();
  }

  /// Notes that a statement is left out, or throws the fault again if it may not be.
  void skip(const SyntaxFault& fault);
  /// Notes a warning, or throws a SyntaxFault if reading is strict. `subject` is the text that it is about, if any.
  void tolerate(Leniency leniency, const char* place, std::string_view subject = {});
  bool has_tolerated(Leniency leniency) const { return tolerated_.contains(leniency); }
  /// Throws a SyntaxFault if the file may name no graph.
  void admit_named_graph(const char* place);
  void fail(const SyntaxFault& fault) { report_.fault = located(fault); }

  ChunkReport finish();

 private:
  Error located(const SyntaxFault& fault) { return {fault.kind, fault.what(), cursor_.locate(fault.place)}; }

  const Document& document_;
  std::string_view text_;
  const ReadOptions& options_;
  StatementSink& sink_;
  unsigned lane_;
  TextCursor cursor_;
  std::map<Leniency, std::set<std::string, std::less<>>> tolerated_;  ///< With their subjects.
  ChunkReport report_;
};

}  // namespace asterism
