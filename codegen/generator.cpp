#include "codegen/generator.h"

#include "codegen/operators/channels.h"

namespace asterism {
namespace {

/// Below this many nanoseconds, a query is probably over before a second thread has woken.
constexpr double long_run_cost = 100000;

}  // namespace

GeneratedQuery generate(const QueryPlan& plan, const Store& store, Facts& facts, GenerateOptions options,
                        const StopSignal& stop) {
  codegen::ProgramBuilder builder{store, facts, plan.names, options, stop};
  codegen::send_result(builder, *plan.root, plan.columns);
  builder.result.program.expects_long_run = plan.root->cost > long_run_cost;
  builder.result.bitcode = builder.module.bitcode(options.verify);
  return std::move(builder.result);
}

Program program_for(const GeneratedQuery& generated, const Store& store, const Arguments& arguments) {
  Program program = generated.program;
  for (const ArgumentPlace place : generated.arguments)
    program.constants[place.constant] = program_constant(arguments[place.argument]);
  for (const DerivedWords& words : generated.derived) {
    program.pipelines[words.pipeline].bindings[words.binding] =
        bind::Constants{static_cast<ConstantIndex>(program.constants.size())};
    // The runtime passes an id on as it is, so any word can travel as one.
    for (const uint64_t word : words.derive(store, arguments)) program.constants.emplace_back(TermId{word});
  }
  return program;
}

}  // namespace asterism
