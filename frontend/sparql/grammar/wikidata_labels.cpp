#include <fmt/core.h>

#include <array>
#include <ranges>
#include <set>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/wikidata.h"
#include "frontend/sparql/variables.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

struct LabelSource {
  LabelRequest::Kind kind;
  std::string_view suffix;
  std::string_view property;
};

/// `AltLabel` comes before `Label`, in which it ends.
constexpr auto label_sources = std::to_array<LabelSource>({
    {LabelRequest::Kind::aliases, "AltLabel", "http://www.w3.org/2004/02/skos/core#altLabel"},
    {LabelRequest::Kind::label, "Label", "http://www.w3.org/2000/01/rdf-schema#label"},
    {LabelRequest::Kind::description, "Description", "http://schema.org/description"},
});

/// Wikidata's page fills in `[AUTO_LANGUAGE]` from the browser, and its endpoint passes over it.
void add_languages(std::string_view list, std::vector<std::string>& languages) {
  for (const auto part : std::views::split(list, ',')) {
    std::string tag = ascii::lower_case({part.begin(), part.end()});
    std::erase_if(tag, ascii::is_space);
    if (!tag.empty() && tag != "[auto_language]" && std::ranges::count(languages, tag) == 0) languages.push_back(tag);
  }
}

Expression apply(Function function, std::vector<Expression> arguments) {
  return {Call{function, std::move(arguments)}};
}

Expression value_of(const Node& node) {
  return std::visit([](const auto& form) { return Expression{form}; }, node);
}

/// Puts one request's OPTIONALs and BINDs on top of a pattern.
class LabelJoin {
 public:
  LabelJoin(ParseState& state, const LabelRequest& request, Measured<Pattern>& pattern)
      : state_(state), request_(request), pattern_(pattern), entity_(state.variables.add_hidden("entity")) {}

  /// `start` is that of the pattern. A value that it gives the variable itself is kept.
  void add(VariableTable::Mark start) {
    // An unbound subject would match every labelled term. A literal is the subject of no triple.
    bind(entity_, apply(Function::coalesce, {value_of(request_.subject), {Term::literal("")}}));
    std::vector<Expression> choices;
    if (state_.variables.in_scope(request_.variable, start)) choices.push_back({request_.variable});
    for (const std::string& language : request_.languages)
      choices.push_back(request_.kind == LabelRequest::Kind::aliases ? aliases_in(language) : text_in(language));
    if (request_.kind == LabelRequest::Kind::label) choices.push_back(name_without_a_label());
    bind(request_.variable, apply(Function::coalesce, std::move(choices)));
    state_.variables.bring_into_scope(request_.variable);
  }

 private:
  /// The levels of the small trees that are built here.
  static constexpr uint32_t part_depth = 6;

  void bind(Variable variable, Expression value) {
    pattern_ = make_extend(state_, std::move(pattern_), variable, {std::move(value), part_depth});
  }

  void add_optional(Pattern right) {
    state_.budget.count_triple_patterns(1);
    const uint32_t depth = state_.budget.above(std::max(pattern_.depth, part_depth));
    pattern_ = {{LeftJoin{std::move(pattern_.tree), std::move(right), std::nullopt}}, depth};
  }

  Pattern texts(Variable text, const std::string& language) const {
    const std::string_view property = std::ranges::find(label_sources, request_.kind, &LabelSource::kind)->property;
    return {Filter{Pattern{Basic{{{entity_, Term::iri(property), text}}}},
                   apply(Function::equal, {apply(Function::lang, {{text}}), {Term::literal(language)}})}};
  }

  Expression text_in(const std::string& language) {
    const Variable text = state_.variables.add_hidden("label");
    add_optional(texts(text, language));
    return {text};
  }

  Expression aliases_in(const std::string& language) {
    const Variable alias = state_.variables.add_hidden("alias");
    const Aggregate list{.result = state_.variables.add_hidden("aliases"),
                         .function = AggregateFunction::group_concat,
                         .argument = apply(Function::str, {{alias}}),
                         .separator = ", "};
    add_optional({Group{texts(alias, language), {entity_}, {list}}});
    return apply(Function::strlang, {{list.result}, {Term::literal(language)}});
  }

  /// An entity's number, such as Q42, or the text of any other term.
  Expression name_without_a_label() const {
    const Expression text = apply(Function::str, {value_of(request_.subject)});
    const Expression entities{Term::literal("http://www.wikidata.org/entity/")};
    return apply(Function::conditional,
                 {apply(Function::strstarts, {text, entities}), apply(Function::strafter, {text, entities}), text});
  }

  ParseState& state_;
  const LabelRequest& request_;
  Measured<Pattern>& pattern_;
  Variable entity_;
};

/// The variables that a template or the clauses around a WHERE clause read, and do not assign.
std::set<Variable> wanted_variables(const QueryLevel& level) {
  std::set<Variable> wanted;
  const auto add = [&](const Expression& expression) {
    for (const Variable variable : mentioned_variables(expression)) wanted.insert(variable);
  };
  for (const auto* clause : {&level.projection, &level.keys}) {
    for (const Assignment& item : *clause) add(item.value ? item.value->tree : Expression{item.variable});
  }
  for (const OrderCondition& key : level.order.tree) add(key.expression);
  for (const Aggregate& aggregate : level.aggregates.tree) {
    if (aggregate.argument) add(*aggregate.argument);
  }
  for (const auto* clause : {&level.projection, &level.keys}) {
    for (const Assignment& item : *clause) {
      if (item.value) wanted.erase(item.variable);
    }
  }
  return wanted;
}

}  // namespace

void wikidata_service(ParseState& state, const std::string& iri, const char* place) {
  const auto fail = [&](const std::string& message) { state.source.fail(place, message); };
  if (iri != "http://wikiba.se/ontology#label") fail(fmt::format("Wikidata's service <{}> is not supported", iri));
  if (state.dialect != Dialect::wikidata) fail("Wikidata's label service needs --dialect wikidata");
  if (state.labels == nullptr) fail("the label service is supported only in the WHERE clause of a query");

  const VariableTable::Mark start = state.variables.mark();
  const Measured<Pattern> body = group_graph_pattern(state);
  state.variables.forget(start);
  const auto* basic = std::get_if<Basic>(&body.tree.form);
  if (basic == nullptr || !basic->paths.empty()) fail("the label service holds only plain triple patterns");

  std::vector<std::string> languages;
  std::vector<LabelRequest> listed;
  for (const Triple& triple : basic->triples) {
    const auto* predicate = std::get_if<Term>(&triple.predicate);
    const std::string_view property = predicate != nullptr ? std::string_view(predicate->text) : "";
    const auto* source = std::ranges::find(label_sources, property, &LabelSource::property);
    if (const auto* list = std::get_if<Term>(&triple.object);
        list && property == "http://wikiba.se/ontology#language") {
      add_languages(list->text, languages);
    } else if (source != label_sources.end() && std::holds_alternative<Variable>(triple.object)) {
      listed.push_back({source->kind, triple.subject, std::get<Variable>(triple.object)});
    } else {
      fail(
          "the label service takes wikibase:language with a text, and rdfs:label, skos:altLabel and "
          "schema:description with a variable");
    }
  }
  if (languages.empty()) languages = {"en"};
  for (LabelRequest& request : listed) state.labels->listed.emplace_back(std::move(request)).languages = languages;
  if (!state.labels->automatic_languages) state.labels->automatic_languages = languages;
}

Measured<Pattern> with_listed_labels(ParseState& state, Measured<Pattern> group, VariableTable::Mark start,
                                     size_t earlier_requests) {
  if (state.labels == nullptr) return group;
  std::vector<LabelRequest>& listed = state.labels->listed;
  for (auto request = listed.begin() + static_cast<ptrdiff_t>(earlier_requests); request != listed.end();) {
    const auto* subject = std::get_if<Variable>(&request->subject);
    if (subject != nullptr && state.variables.in_scope(*subject, start)) {
      LabelJoin(state, *request, group).add(start);
      request = listed.erase(request);
    } else {
      ++request;
    }
  }
  return group;
}

void add_remaining_labels(ParseState& state, QueryLevel& level) {
  for (const LabelRequest& request : state.labels->listed) LabelJoin(state, request, level.where).add(level.start);
  level.label_languages = state.labels->automatic_languages;
}

void add_named_labels(ParseState& state, QueryLevel& level) {
  if (!level.label_languages) return;
  for (const Variable variable : wanted_variables(level)) {
    if (state.variables.in_scope(variable, level.start)) continue;
    const std::string name = state.variables.name(variable);
    for (const LabelSource& source : label_sources) {
      if (!name.ends_with(source.suffix)) continue;
      const auto subject = state.variables.find(std::string_view(name).substr(0, name.size() - source.suffix.size()));
      if (!subject) continue;
      LabelJoin(state, {source.kind, *subject, variable, *level.label_languages}, level.where).add(level.start);
      break;
    }
  }
}

}  // namespace asterism::sparql
