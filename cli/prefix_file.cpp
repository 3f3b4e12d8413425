#include "cli/prefix_file.h"

#include "cli/io/signals.h"
#include "cli/request_text.h"
#include "frontend/rdf/rdf_format.h"
#include "frontend/sparql/parser.h"
#include "frontend/text/iri.h"

namespace asterism::cli {
namespace {

struct PrefixSink final : StatementSink {
  void add(unsigned /*lane*/, const Statement& /*statement*/) override {}
  void add_prefix(std::string_view name, std::string_view iri) override {
    prefixes.push_back({std::string(name), std::string(iri)});
  }

  std::vector<Prefix> prefixes;
};

}  // namespace

std::vector<Prefix> prefixes_in_file(const std::string& path) {
  PrefixSink sink;
  if (rdf_format_by_file_name(path)) {
    read_rdf({{path}}, {.stop = &interruption()}, sink);
  } else {
    sink.prefixes = parse_prefixes(read_sparql_file(path, "file of prefixes"), {path, file_iri(path)});
  }
  if (sink.prefixes.empty()) throw Error(ErrorKind::bad_input, "it declares no prefix", TextLocation{path});
  return std::move(sink.prefixes);
}

}  // namespace asterism::cli
