#include "codegen/access/graph_column.h"

#include "codegen/access/id_list.h"

namespace asterism::codegen {

Reg is_in_scope(PipelineBuilder& pipeline, const GraphScope& scope, Reg graph) {
  if (!scope.graphs) return scope.separately ? differ(graph, 0) : pipeline.emit().flag(true);
  if (scope.graphs->empty()) return pipeline.emit().flag(false);
  auto& constants = pipeline.program().result.program.constants;
  const Reg ids = pipeline.bind_pointer(bind::Constants{static_cast<ConstantIndex>(constants.size())}, "graphs");
  constants.insert(constants.end(), scope.graphs->begin(), scope.graphs->end());
  return is_listed(pipeline, graph, ids, scope.graphs->size());
}

void check_graph(PipelineBuilder& pipeline, const GraphScope& scope, const RunArrays& arrays, Reg run_begin, Reg index,
                 const Label& skip) {
  const SortedArray& graphs = arrays.columns.back();
  skip.jump_unless(is_in_scope(pipeline, scope, graphs[index]));
  if (scope.separately) return;

  const Label look_back(pipeline.emit(), "graphs.earlier");
  const Label is_first(pipeline.emit(), "graphs.first");
  look_back.jump({index});
  const Reg later = look_back.enter_loop().front();
  is_first.jump_if(equal(later, run_begin));
  const Reg earlier = later - 1;
  for (size_t column = 0; column + 1 < arrays.columns.size(); ++column) {
    is_first.jump_if(differ(arrays.columns[column][earlier], arrays.columns[column][index]));
  }
  skip.jump_if(is_in_scope(pipeline, scope, graphs[earlier]));
  look_back.jump({earlier});
  is_first.enter();
}

}  // namespace asterism::codegen
