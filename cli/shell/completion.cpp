#include "cli/shell/completion.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "cli/shell/typed_text.h"
#include "frontend/rdf/ntriples_writer.h"
#include "frontend/results/prefix_table.h"
#include "frontend/sparql/function.h"
#include "frontend/text/ascii.h"

namespace asterism::cli {
namespace {

constexpr auto clause_keywords = std::to_array<std::string_view>(
    {"SELECT",  "WHERE",   "PREFIX",  "FILTER",    "OPTIONAL",  "ORDER BY", "GROUP BY", "LIMIT",  "DISTINCT",
     "BIND",    "UNION",   "VALUES",  "GRAPH",     "HAVING",    "OFFSET",   "MINUS",    "EXISTS", "NOT",
     "AS",      "ASC",     "DESC",    "ASK",       "CONSTRUCT", "DESCRIBE", "FROM",     "NAMED",  "BASE",
     "REDUCED", "SERVICE", "SILENT",  "SEPARATOR", "UNDEF",     "IN",       "INSERT",   "DELETE", "DATA",
     "WITH",    "USING",   "LOAD",    "INTO",      "CLEAR",     "DROP",     "CREATE",   "COPY",   "MOVE",
     "ADD",     "TO",      "DEFAULT", "ALL"});

constexpr auto usual_prefixes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"},
    {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
    {"xsd", "http://www.w3.org/2001/XMLSchema#"},
    {"owl", "http://www.w3.org/2002/07/owl#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
});

std::vector<std::string_view> all_keywords() {
  std::vector<std::string_view> keywords(clause_keywords.begin(), clause_keywords.end());
  for (int number = 0; number <= static_cast<int>(AggregateFunction::group_concat); ++number)
    keywords.push_back(function_name(static_cast<AggregateFunction>(number)));
  for (int number = 0; number < static_cast<int>(Function::unknown); ++number) {
    const std::string_view name = function_name(static_cast<Function>(number));
    if (find_built_in(name)) keywords.push_back(name);
  }
  return keywords;
}

bool begins_alike(std::string_view text, std::string_view start) {
  return ascii::lower_case(text.substr(0, start.size())) == ascii::lower_case(start);
}

bool needs_escapes(std::string_view iri) { return to_ntriples({TermKind::iri, iri}).find('\\') != std::string::npos; }

/// The last word of a namespace, so `wordnet` for `http://example.org/wordnet/`.
std::string name_for_namespace(std::string_view iri) {
  const size_t scheme_end = iri.find(':') + 1;
  for (size_t end = iri.size(), start = 0; end > scheme_end; end = start - 1) {
    start = std::max(scheme_end, iri.find_last_of("/#:", end - 1) + 1);
    const std::string_view part = iri.substr(start, end - start);
    const std::string_view word(part.begin(), std::ranges::find_if_not(part, ascii::is_letter));
    if (word.size() > 1 && word != "www") return ascii::lower_case(word);
  }
  return "ns";
}

class Completer {
 public:
  Completer(std::string word, const std::vector<NamedPrefix>& declared) : made_{std::move(word), {}} {
    for (const auto& [name, iri] : declared) prefixes_[name] = iri;
    for (const auto& [name, iri] : prefixes_) declared_names_.insert(name);
    for (const auto& [name, iri] : usual_prefixes) {
      if (!has_namespace(iri)) prefixes_.emplace(name, iri);
    }
  }

  void offer_plain(std::string_view text) {
    if (begins_alike(text, made_.word)) offer(std::string(text), std::nullopt);
  }

  void offer_prefixes() {
    for (const auto& [name, iri] : prefixes_) {
      if (name + ':' != made_.word && begins_alike(name + ':', made_.word)) offer(name + ':', name);
    }
  }

  /// Gives each namespace that lacks a prefix one that is made from it.
  void name_namespaces(const std::vector<std::string>& iris) {
    for (const std::string& iri : iris) {
      const std::string start = iri.substr(0, iri.find_last_of("/#") + 1);
      if (start.empty() || has_namespace(start) || needs_escapes(start)) continue;
      const std::string name = name_for_namespace(start);
      for (int number = 1; !prefixes_.emplace(number == 1 ? name : name + std::to_string(number), start).second;)
        ++number;
    }
  }

  /// A word without a colon also finds the names whose local part it begins.
  void offer_names(const std::vector<std::string>& iris) {
    const PrefixTable table({prefixes_.begin(), prefixes_.end()});
    for (const std::string& iri : iris) {
      std::string name;
      if (!made_.word.starts_with('<') && table.append_abbreviated(name, iri)) {
        const size_t colon = name.find(':');
        if (begins_alike(name, made_.word) || begins_alike(name.substr(colon + 1), made_.word))
          offer(name, name.substr(0, colon));
      } else {
        name = to_ntriples({TermKind::iri, iri});
        if (begins_alike(name, made_.word) || begins_alike(name.substr(name.find_last_of("/#:") + 1), made_.word))
          offer(name, std::nullopt);
      }
    }
  }

  bool has_offers() const { return !made_.offers.empty(); }
  Completions take() { return std::move(made_); }

 private:
  bool has_namespace(std::string_view iri) const {
    return std::ranges::any_of(prefixes_, [&](const auto& prefix) { return prefix.second == iri; });
  }

  void offer(std::string text, const std::optional<std::string>& prefix) {
    if (!offered_.insert(text).second) return;
    made_.offers.push_back({std::move(text), std::nullopt});
    if (prefix && !declared_names_.contains(*prefix))
      made_.offers.back().missing_prefix = {*prefix, prefixes_[*prefix]};
  }

  Completions made_;
  std::map<std::string, std::string> prefixes_;
  std::set<std::string> declared_names_;
  std::set<std::string> offered_;
};

}  // namespace

Completions complete(std::string_view before_cursor, std::string_view after_cursor, std::vector<NamedPrefix> declared,
                     const std::function<const DataVocabulary&()>& vocabulary) {
  const TypedText typed = read_typed_text(before_cursor, after_cursor);
  if (!typed.word) return {};
  const std::string& word = *typed.word;
  declared.insert(declared.end(), typed.prefixes.begin(), typed.prefixes.end());
  Completer completer(word, declared);
  if (word.starts_with('?') || word.starts_with('$')) {
    for (const std::string& variable : typed.variables) completer.offer_plain(word[0] + variable.substr(1));
    return completer.take();
  }
  const bool is_name = word.find_first_of(":<") != std::string::npos;
  if (is_name || typed.place != TypedText::Place::other) {
    const DataVocabulary& data = vocabulary();
    completer.name_namespaces(data.properties);
    completer.name_namespaces(data.classes);
    if (typed.place != TypedText::Place::type) completer.offer_names(data.properties);
    if (typed.place != TypedText::Place::property) completer.offer_names(data.classes);
  }
  if (!completer.has_offers()) {
    for (const std::string_view keyword : all_keywords()) completer.offer_plain(keyword);
    completer.offer_prefixes();
  }
  return completer.take();
}

}  // namespace asterism::cli
