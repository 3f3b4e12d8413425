#include "codegen/generator.h"

#include "codegen/operators/channels.h"

namespace asterism {
namespace {

/// Below this many nanoseconds, a query is probably over before a second thread has woken.
constexpr double long_run_cost = 100000;

}  // namespace

GeneratedQuery generate(const QueryPlan& plan, const Store& store, GenerateOptions options, const StopSignal& stop) {
  codegen::ProgramBuilder builder{store, plan.query, options, stop};
  codegen::send_result(builder, *plan.root, plan.columns);
  builder.result.program.expects_long_run = plan.root->cost > long_run_cost;
  builder.result.bitcode = builder.module.bitcode(options.verify);
  return std::move(builder.result);
}

}  // namespace asterism
