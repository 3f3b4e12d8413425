#include "codegen/operators/channels.h"

namespace asterism::codegen {

/// The rows go into the channel with a word for each variable of the result, and the collector fills those in.
void translate(const op::Service& service, const Step& step) {
  const logical::Service& call = *service.call;
  const Inlet inlet(step, step.input(), collect::Service{});
  collect::Service spec{
      .endpoint = call.endpoint, .silent = call.silent, .prologue = call.prologue, .pattern = call.pattern};
  VariableSet kept = step.demand.variables;
  if (call.endpoint_variable) kept.add(*call.endpoint_variable);
  for (const logical::Service::Column& column : call.columns) {
    if (step.input().variables.has(column.variable)) kept.add(column.variable);
  }
  const Layout layout{.channel = inlet.index(), .variables = kept.list(), .width = std::max<uint32_t>(1, kept.size())};
  if (call.endpoint_variable) spec.endpoint_word = layout.word_of(*call.endpoint_variable);
  for (const logical::Service::Column& column : call.columns) {
    if (kept.has(column.variable))
      spec.columns.push_back({column.name, layout.word_of(column.variable), column.is_certain});
  }

  inlet.feed_words({kept}, layout.width, [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
    std::vector<Reg> words(layout.width, pipeline.word(unbound));
    for (const Variable variable : layout.variables) words[layout.word_of(variable)] = row.or_unbound(variable);
    write(words);
  });
  inlet.mark_computed(layout.variables, 0);
  inlet.channel().collection = std::move(spec);
  read_channel(step, layout);
}

}  // namespace asterism::codegen
