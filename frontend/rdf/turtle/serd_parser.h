#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include <serd/serd.h>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/turtle/serd_guard.h"
#include "frontend/rdf/turtle/turtle_scope.h"

namespace asterism {

/// One Turtle statement: a subject and all that is said of it.
struct TriplesText {
  std::string_view text;
  bool needs_full_stop = true;  ///< Otherwise `text` has none, as before TriG's `}`.
  uint64_t first_blank = 0;     ///< The number of its first anonymous blank node.
};

/// Parses Turtle a statement at a time with serd, and turns its nodes into terms. Faults are thrown as SyntaxFault.
class SerdParser {
 public:
  using Consumer = std::function<void(Statement&)>;

  /// `scope` may change between calls. `output` hears of leniencies; without one there are none.
  SerdParser(const Document& document, const TurtleScope& scope, ChunkOutput* output = nullptr)
      : document_(document), scope_(scope), output_(output) {}

  /// Some triples may be passed on before a fault is found.
  void parse(const TriplesText& triples, const Consumer& consume);
  /// Decodes a token that is an IRI, a prefixed name or a labelled blank node.
  Term parse_term(const TurtleToken& token);

 private:
  struct FreeReader {
    void operator()(SerdReader* reader) const { serd_reader_free(reader); }
  };

  void run(const Consumer& consume);
  size_t find_fault_offset() const;
  void on_triple(const SerdNode& subject, const SerdNode& predicate, const SerdNode& object, const SerdNode* datatype,
                 const SerdNode* language);
  TermView resource(const SerdNode& node, std::string& scratch);

  const Document& document_;
  const TurtleScope& scope_;
  ChunkOutput* output_;
  SerdGuard guard_;
  std::unique_ptr<SerdReader, FreeReader> reader_;
  std::array<std::string, 4> scratch_;
  uint64_t last_serd_blank_ = 0;  ///< serd numbers anonymous nodes from 1 for as long as a reader lives.

  // Of the statement being parsed.
  const Consumer* consume_ = nullptr;
  uint64_t blank_offset_ = 0;
  bool has_triple_ = false;
  std::string complaint_;
  std::exception_ptr failure_;  ///< An exception must not pass through serd.
};

}  // namespace asterism
