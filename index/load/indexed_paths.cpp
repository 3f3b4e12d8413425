#include "index/load/indexed_paths.h"

#include <algorithm>
#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"

namespace asterism::storage {
namespace {

constexpr const char* path_source = "indexed path";

template <class Parse>
auto as_usage(const Parse& parse) try {
  return parse();
} catch (const Error& error) {
  if (error.kind() != ErrorKind::bad_input) throw;
  throw Error(ErrorKind::usage, error.what(), error.location());
}

}  // namespace

void check_path_syntax(const std::string& text) {
  as_usage([&] {
    ParseOptions options{.file = path_source};
    for (const std::string& name : prefixes_used_in(text, path_source)) options.prefixes.push_back({name, "urn:any:"});
    return parse_property_path(text, options);
  });
}

std::vector<IndexedPath> compile_indexed_paths(const std::vector<std::string>& texts, const Dictionary& dictionary,
                                               const Prefixes& prefixes) {
  ParseOptions options{.file = path_source};
  for (const auto& [name, iri] : prefixes) options.prefixes.push_back({name, iri});
  const Query no_prefixes{.select = {algebra::Pattern{}}};
  std::vector<IndexedPath> paths;
  for (const std::string& text : texts) {
    const algebra::Path written = as_usage([&] { return parse_property_path(text, options); });
    const auto* repeat = std::get_if<algebra::Repeat>(&written.form);
    const algebra::Path& step = repeat != nullptr && repeat->min <= 1 && !repeat->max ? *repeat->path : written;
    IndexedPath path{to_text(step, no_prefixes), closure_graph_of(step, dictionary)};
    if (std::ranges::find(paths, path.text, &IndexedPath::text) == paths.end()) paths.push_back(std::move(path));
  }
  return paths;
}

}  // namespace asterism::storage
