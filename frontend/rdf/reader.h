#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/stop_signal.h"
#include "frontend/term.h"

namespace asterism {

enum class RdfFormat : uint8_t { ntriples, turtle, nquads, trig, rdfxml, jsonld };

/// A file, a folder of files, a pipe, or "-" for standard input.
struct RdfSource {
  std::string path;
  std::string graph;  ///< The named graph that takes the source's default graph; empty for the default graph.
  /// If set, this is read, and the path only names it.
  std::optional<std::string_view> content;
  /// Whether it is an error if the source names a graph, in any format.
  bool is_one_graph = false;
};

/// A JSON-LD context that is read from a file wherever a document names its IRI.
struct ContextFile {
  std::string iri;
  std::string path;
};

struct FetchedDocument {
  std::string iri;  ///< After redirects.
  std::string media_type;
  std::string body;
};

struct ReadOptions {
  std::optional<RdfFormat> format;  ///< By default from the extension, else from the content.
  std::string base;                 ///< By default each file's own `file:` IRI.
  bool strict = false;
  bool skip_invalid = false;
  unsigned threads = 1;
  const StopSignal* stop = nullptr;
  /// Neither is called by two threads at once. `total` is 0 where the size is unknown.
  std::function<void(const Error& warning)> on_warning;
  std::function<void(uint64_t bytes_read, uint64_t total)> on_progress;
  std::vector<ContextFile> contexts;
  /// Gets a remote JSON-LD context that `contexts` lacks. It gives nothing if the IRI may not be reached, and throws an
  /// Error if the transfer fails. Without it, no IRI may be reached.
  std::function<std::optional<FetchedDocument>(const std::string& iri)> fetch_context;
};

/// Its text is valid only during the call that passes it.
struct Statement {
  TermView subject, predicate, object;
  std::optional<TermView> graph;
};

/// Takes statements in no particular order. Blank nodes of different files have different labels.
class StatementSink {
 public:
  virtual ~StatementSink() = default;
  /// `lane` is below ReadOptions::threads, and no two threads use one lane at once. May throw.
  virtual void add(unsigned lane, const Statement& statement) = 0;
  /// Never called by two threads at once.
  virtual void add_prefix(std::string_view /*name*/, std::string_view /*iri*/) {}
};

struct ReadSummary {
  uint64_t statements = 0;
  uint64_t skipped = 0;
};

/// Reads all the sources, or throws an Error that names the file and the place.
ReadSummary read_rdf(const std::vector<RdfSource>& sources, const ReadOptions& options, StatementSink& sink);

}  // namespace asterism
