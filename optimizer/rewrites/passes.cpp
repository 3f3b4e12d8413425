#include "optimizer/rewrites/passes.h"

#include "optimizer/logical/traversal.h"

namespace asterism {
namespace {

constexpr std::array passes{
    pass::flatten_joins,              //
    pass::drop_implied_guards,        // Sees the triples that flattening has brought together.
    pass::drop_graph_tests,           // After the guards, which look for triples of their own graph.
    pass::sink_filters,               //
    pass::tabulate_listed_terms,      // After sinking, so that each table lands beside the patterns that it starts.
    pass::drop_unmatchable_patterns,  //
    pass::limit_before_optional,      // Last, as nothing moves past a LIMIT.
};

}  // namespace

LogicalRef rewrite_plan(LogicalRef plan, QueryVocabulary& vocabulary, const StopSignal& stop) {
  for (const auto pass : passes) {
    plan = rewrite_upwards(plan, [&](const LogicalRef& node) {
      stop.check();
      return pass(node, vocabulary);
    });
  }
  return plan;
}

}  // namespace asterism
