#include "frontend/rdf/lines/line_splitter.h"

#include <algorithm>
#include <string>

#include "frontend/rdf/lines/checked_line_parser.h"
#include "frontend/rdf/plain/plain_line_parser.h"
#include "frontend/text/byte_search.h"

namespace asterism {
namespace {

void parse_unusual_line(std::string_view line, CheckedLineParser& parser, ChunkOutput& output) {
  try {
    parser.parse(line);
  } catch (const SyntaxFault& fault) {
    const char* const hint = " (the file starts like N-Triples; if it is Turtle, use --input-format ttl)";
    const bool needs_hint = output.document().format_is_guessed && !output.skips_invalid();
    output.skip(needs_hint ? SyntaxFault(fault.place, fault.what() + std::string(hint), fault.kind) : fault);
  }
}

void parse_lines(std::string_view text, ChunkOutput& output) {
  PlainLineParser plain(output.document());
  CheckedLineParser checked(output);
  bool takes_graphs = output.document().named_graphs == NamedGraphs::allowed;
  const char* const end = text.data() + text.size();
  Statement statement;
  for (const char* at = text.data(); at != end;) {
    const char* const next = plain.parse(at, end, statement);
    if (next != nullptr && (takes_graphs || !statement.graph)) {
      output.add(statement);
      at = next;
      continue;
    }
    const char* const line_end = find_byte(at, end, [](auto c) { return (c == '\n') | (c == '\r'); });
    parse_unusual_line({at, line_end}, checked, output);
    takes_graphs = takes_graphs || output.has_tolerated(Leniency::named_graph);
    at = line_end == end ? end : line_end + 1;
  }
}

}  // namespace

Splitter::Cut LineSplitter::cut(std::string_view text, bool is_last) {
  if (!is_last) {
    // A CR at the very end may be half of a CRLF.
    const auto line_end = std::find_if(text.rbegin() + (text.back() == '\r' ? 1 : 0), text.rend(),
                                       [](char c) { return c == '\n' || c == '\r'; });
    text = {text.begin(), line_end.base()};
  }
  return {text.size(), [text](ChunkOutput& output) { parse_lines(text, output); }};
}

}  // namespace asterism
