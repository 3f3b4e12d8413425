#include "optimizer/explain/fact_text.h"

#include <fmt/format.h>

#include "frontend/sparql/printer.h"

namespace asterism {
namespace {

struct FactWriter {
  const Store& store;
  const Arguments& arguments;
  const Query& query;

  std::string name(const fact::Subject& constant) const {
    const auto* argument = std::get_if<uint32_t>(&constant);
    return to_text(argument != nullptr ? *arguments[*argument].term : std::get<Term>(constant), query);
  }
  std::string name(TermId property) const {
    if (property == TermId::none) return "any property";
    if (is_path_index(property)) return "a path";
    std::string scratch;
    return to_text(Term::copy_of(store.dictionary().decode(property, scratch)), query);
  }
  static std::string_view name(Direction direction) { return direction == Direction::forward ? "forward" : "backward"; }

  std::string operator()(const fact::IsStored& fact) const { return name(fact.constant) + " is stored"; }
  std::string operator()(const fact::IsAbsent& fact) const { return name(fact.constant) + " is not stored"; }
  std::string operator()(const fact::NamedGraphsAre& fact) const {
    return fact.graphs.empty() ? "there are no named graphs"
                               : fmt::format("the {} named graphs stay the same", fact.graphs.size());
  }
  std::string operator()(const fact::OneRowPerKey& fact) const {
    return fmt::format("each {} has one triple of {}", fact.key == End::subject ? "subject" : "object",
                       name(fact.property));
  }
  std::string operator()(const fact::InOneGraph& fact) const {
    return fmt::format("all of {} is in {}", name(fact.property),
                       fact.graph == TermId::none ? "the default graph" : name(fact.graph));
  }
  std::string operator()(const fact::RunsHaveShape& fact) const {
    return fmt::format("{} of {} keeps its encoding", permutation_name(fact.permutation), name(fact.property));
  }
  std::string operator()(const fact::WalkHasShape& fact) const {
    return fmt::format("the {} index of {} keeps its encoding", name(fact.direction), name(fact.property));
  }
  std::string operator()(const fact::HasReachabilityIndex& fact) const {
    return name(fact.property) + " has a reachability index";
  }
  std::string operator()(const fact::NeverChains& fact) const {
    return "no path of " + name(fact.property) + " has two edges";
  }
  std::string operator()(const fact::HasCopy& fact) const {
    return name(fact.property) + (fact.copy == Copy::replicated ? " is replicated" : " is kept with its subjects");
  }
  std::string operator()(const fact::HasReplicatedIndex& fact) const {
    return "the index of " + name(fact.property) + " is replicated";
  }
  std::string operator()(const fact::NoCutTriple& fact) const {
    return "no triple of " + name(fact.property) + " is cut";
  }
  std::string operator()(const fact::NoCutPath& fact) const {
    return "no path of " + name(fact.property) + " leaves its shard";
  }
  std::string operator()(const fact::WalkNeedsNoRound& fact) const {
    return fmt::format("a {} walk of {} needs no round", name(fact.direction), name(fact.property));
  }
  std::string operator()(const fact::HasChanged& fact) const { return name(fact.property) + " has changed"; }
  std::string operator()(const fact::NoLateIds& fact) const {
    return fact.property == TermId::none
               ? "all ids are in order"
               : fmt::format("the {} of {} are in order", fact.end == End::subject ? "subjects" : "objects",
                             name(fact.property));
  }
  std::string operator()(const fact::NoSpelledObjects& fact) const {
    return "no object of " + name(fact.property) + " is a number, a boolean or a time";
  }
  std::string operator()(const fact::TimesInOrder& fact) const {
    return "the times among the objects of " + name(fact.property) + " are in order";
  }
};

}  // namespace

std::string fact_text(const Fact& fact, const Store& store, const Arguments& arguments, const Query& query) {
  return std::visit(FactWriter{store, arguments, query}, fact);
}

}  // namespace asterism
