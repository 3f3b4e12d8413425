// SERVICE: other endpoints, and the services that are built in.
#include <fmt/core.h>

#include <charconv>
#include <set>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/wikidata.h"
#include "frontend/sparql/path_service.h"
#include "frontend/sparql/tokens/unescape.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

/// Declares only what the text uses: the base may be a local path, and some endpoints reserve prefixes.
std::string prologue_for(std::string_view pattern, const ParseState& state) {
  const QueryText text(pattern, "SERVICE");
  std::set<std::string_view> names;
  bool needs_base = false;
  Lexer lexer(text);
  for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
    if (token.kind == TokenKind::prefixed_name) names.insert(token.text.substr(0, token.text.find(':')));
    if (token.kind == TokenKind::iri) needs_base |= !has_scheme(iri_value(token, text));
    if (same_keyword(token.text, "IRI") || same_keyword(token.text, "URI")) needs_base |= !local_path_of(state.base);
  }
  std::string declarations;
  if (needs_base && !state.base.empty()) declarations = "BASE " + to_ntriples({TermKind::iri, state.base}) + "\n";
  for (const std::string_view name : names)
    declarations += fmt::format("PREFIX {}: {}\n", name, to_ntriples({TermKind::iri, *state.prefixes.find(name)}));
  return declarations;
}

Measured<Pattern> remote_service(ParseState& state, Node endpoint, bool silent) {
  const char* const start = state.tokens.place();
  // What this engine would warn of, such as a function that it lacks, may be just right at the endpoint.
  std::set<std::string> warnings = std::exchange(state.warnings, {});
  const bool was_remote = std::exchange(state.is_remote, true);
  Measured<Pattern> pattern = group_graph_pattern(state);
  state.is_remote = was_remote;
  state.warnings = std::move(warnings);

  Service service{.endpoint = std::move(endpoint), .silent = silent, .pattern = std::move(pattern.tree)};
  if (!was_remote) {
    service.text.assign(start, state.tokens.taken_end());
    service.prologue = prologue_for(service.text, state);
    state.budget.count_text(service.prologue.size());
  }
  return {{std::move(service)}, state.budget.above(pattern.depth)};
}

/// Reads the triples of `SERVICE path:shortest` or `path:allShortest`.
class PathServiceReader {
 public:
  PathServiceReader(ParseState& state, const char* place) : state_(state), place_(place) {}

  Measured<Pattern> read(std::string_view name) {
    if (name != "shortest" && name != "allShortest")
      fail(fmt::format("there is no service path:{}; there are path:shortest and path:allShortest", name));
    const Measured<Pattern> body = group_graph_pattern(state_);
    const auto* basic = std::get_if<Basic>(&body.tree.form);
    if (basic == nullptr) fail("a path service holds only triple patterns; put FILTER and the like outside it");
    std::vector<PathTriple> searched = basic->paths;
    for (const Triple& triple : basic->triples) {
      const auto* predicate = std::get_if<Term>(&triple.predicate);
      if (predicate == nullptr) fail("a path service needs a property or a path, and no variable; !() is any property");
      if (predicate->text.starts_with(path_service::iri_prefix)) {
        take_setting(predicate->text.substr(path_service::iri_prefix.size()), triple);
      } else {
        searched.push_back({triple.subject, {Link{predicate->text}}, triple.object});
      }
    }
    if (searched.size() != 1)
      fail(fmt::format("a path service needs exactly one pattern to search, and this has {}", searched.size()));
    return {{ShortestPaths{searched.front(), name == "allShortest", max_length_, std::move(outputs_)}},
            state_.budget.above(body.depth)};
  }

 private:
  [[noreturn]] void fail(const std::string& message) const { state_.source.fail(place_, message); }

  void take_setting(const std::string& name, const Triple& triple) {
    const auto* subject = std::get_if<Variable>(&triple.subject);
    if (subject == nullptr || !state_.variables.is_hidden(*subject))
      fail(fmt::format("the subject of path:{} must be a blank node, such as []", name));
    if (name == "maxLength") return take_max_length(triple.object);
    const auto* known = std::ranges::find(path_service::output_names, name);
    if (known == path_service::output_names.end()) {
      fail(fmt::format("there is no path:{}; there are id, length, index, start, property, end, inverse and maxLength",
                       name));
    }
    outputs_.push_back({static_cast<PathOutput>(known - path_service::output_names.begin()), triple.object});
  }

  void take_max_length(const Node& node) {
    const auto* term = std::get_if<Term>(&node);
    if (term == nullptr || term->datatype != vocabulary::xsd_integer || term->text.empty() ||
        !std::ranges::all_of(term->text, ascii::is_digit))
      fail("path:maxLength takes a whole number without a sign");
    if (max_length_) fail("path:maxLength is given twice");
    max_length_ = UINT64_MAX;  // from_chars leaves it alone if the number is too large.
    std::from_chars(term->text.data(), term->text.data() + term->text.size(), *max_length_);
  }

  ParseState& state_;
  const char* place_;
  std::optional<uint64_t> max_length_;
  std::vector<ShortestPaths::Output> outputs_;
};

}  // namespace

Measured<Pattern> service_graph_pattern(ParseState& state) {
  const bool silent = state.tokens.accept("SILENT");
  const char* const place = state.tokens.place();
  Node endpoint = var_or_iri(state);
  if (const auto* name = std::get_if<Term>(&endpoint); name != nullptr && !state.is_remote) {
    if (name->text.starts_with(path_service::iri_prefix))
      return PathServiceReader(state, place).read(name->text.substr(path_service::iri_prefix.size()));
    if (is_wikidatas_service(name->text)) {
      wikidata_service(state, name->text, place);
      return {};
    }
  }
  return remote_service(state, std::move(endpoint), silent);
}

}  // namespace asterism::sparql
