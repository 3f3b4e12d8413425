#include "frontend/rdf/turtle/turtle_chunk.h"

#include <array>
#include <utility>

#include "frontend/overloaded.h"
#include "frontend/rdf/plain/plain_line_parser.h"

namespace asterism {
namespace {

/// Parses statements, and passes on their triples in the current graph.
class TriplesReader {
 public:
  TriplesReader(const TurtleChunk& chunk, ChunkOutput& output)
      : chunk_(chunk), output_(output), plain_(output.document()), serd_(output.document(), chunk.scope, &output) {}

  void read(const TriplesText& triples) {
    // Many Turtle files are N-Triples in all but name.
    const char* const end = triples.text.data() + triples.text.size();
    if (Statement statement; plain_.parse(&triples.text.front(), end, statement) == end && !statement.graph) {
      add(statement);
    } else if (output_.skips_invalid()) {
      read_all_or_nothing(triples);
    } else {
      serd_.parse(triples, [this](Statement& parsed) { add(parsed); });
    }
  }

 private:
  void add(Statement& statement) {
    if (chunk_.graph) statement.graph = chunk_.graph->view();
    output_.add(statement);
  }

  void read_all_or_nothing(const TriplesText& triples) {
    std::vector<std::array<Term, 3>> held;
    try {
      serd_.parse(triples, [&](const Statement& parsed) {
        held.push_back({Term::copy_of(parsed.subject), Term::copy_of(parsed.predicate), Term::copy_of(parsed.object)});
      });
    } catch (const SyntaxFault& fault) {
      return output_.skip(fault);
    }
    for (const auto& [subject, predicate, object] : held) {
      Statement statement{subject.view(), predicate.view(), object.view()};
      add(statement);
    }
  }

  const TurtleChunk& chunk_;
  ChunkOutput& output_;
  PlainLineParser plain_;
  SerdParser serd_;
};

}  // namespace

void TurtleChunk::parse(ChunkOutput& output) {
  TriplesReader reader(*this, output);
  for (Step& step : steps) {
    std::visit(Overloaded{[&](TriplesText& triples) { reader.read(triples); },
                          [&](SetBase& set) { scope.base = std::move(set.iri); },
                          [&](SetPrefix& set) { scope.prefixes[set.name] = std::move(set.iri); },
                          [&](SetGraph& set) {
                            output.admit_named_graph(set.place);
                            graph = std::move(set.graph);
                          }},
               step);
  }
  if (fault) throw SyntaxFault(*fault);
}

}  // namespace asterism
