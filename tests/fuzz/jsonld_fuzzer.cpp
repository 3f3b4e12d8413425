// The input is a byte of options and a JSON-LD file. The file is also the content of each remote context.
#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/text/utf8.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/jsonld_cuts.h"

namespace asterism {
namespace {

struct QuadLines : StatementSink {
  void add(unsigned /*lane*/, const Statement& statement) override {
    std::string& line = lines.emplace_back();
    for (const TermView term : {statement.subject, statement.predicate, statement.object})
      line += to_ntriples(term) + ' ';
    line += (statement.graph ? to_ntriples(*statement.graph) : "") + " .\n";
  }

  std::vector<std::string> lines;
};

/// Sorted, or nothing if the text is refused.
std::optional<std::vector<std::string>> quads_in_cuts(const std::string& text, const ReadOptions& options,
                                                      jsonld::CutSizes sizes) {
  QuadLines sink;
  try {
    read_jsonld_in_cuts(text, options, sink, sizes);
  } catch (const Error& error) {
    fuzzing::require_refusal(error);
    fuzzing::require(error.location() && error.location()->line != 0, "a refusal has its place");
    fuzzing::require(utf8::find_invalid(error.what()) == nullptr, "a message is UTF-8");
    return std::nullopt;
  }
  std::ranges::sort(sink.lines);
  return sink.lines;
}

}  // namespace
}  // namespace asterism

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism;
  if (size == 0) return 0;
  const std::string text(fuzzing::as_text(data + 1, size - 1));
  const ReadOptions options{.base = "http://example.org/a/b?c",
                            .strict = data[0] == 's',
                            .skip_invalid = data[0] % 2 == 0,
                            .fetch_context = [&](const std::string&) { return FetchedDocument{.body = text}; }};
  const auto whole = quads_in_cuts(text, options, {});
  const auto cut = quads_in_cuts(text, options, tiny_cuts);
  // Skipping goes by items, and nesting is bounded in each, so only there may the cuts matter.
  if (!options.skip_invalid && whole) fuzzing::require(whole == cut, "the cuts do not change the statements");
  if (!whole) return 0;
  std::string nquads;
  for (const std::string& line : *whole) nquads += line;
  QuadLines again;
  read_rdf({{.path = "written", .content = nquads}}, {.format = RdfFormat::nquads, .strict = true}, again);
  fuzzing::require(again.lines.size() == whole->size(), "the statements are valid N-Quads");
  return 0;
}
