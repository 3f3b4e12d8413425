#pragma once

#include "codegen/pipeline/pipeline_builder.h"

// What the DictionaryView tells of a Value. Each test of a class fails for one that is no ordered id.
namespace asterism::codegen {

inline Reg class_start(PipelineBuilder& pipeline, size_t term_class) {
  return pipeline.dictionary_word(offsetof(DictionaryView, class_starts) + term_class * sizeof(uint64_t))
      .named("class_start");
}

inline Reg first_late_id(PipelineBuilder& pipeline) { return class_start(pipeline, term_class_count); }

inline Reg end_of_ids(PipelineBuilder& pipeline) {
  return pipeline.emit().hoisted(
      [&] { return first_late_id(pipeline) + pipeline.dictionary_word(offsetof(DictionaryView, late_count)); });
}

/// For a stored id. It costs nothing in a store that has no late ones.
inline Reg is_late(PipelineBuilder& pipeline, Reg id) {
  return pipeline.program().facts.has_no_late_ids() ? pipeline.emit().flag(false) : id >= first_late_id(pipeline);
}

/// Whether its class is `first`, `last` or one between them.
inline Reg is_in_classes(PipelineBuilder& pipeline, Reg value, TermClass first, TermClass last) {
  const Reg begin = class_start(pipeline, static_cast<size_t>(first));
  const Reg end = class_start(pipeline, static_cast<size_t>(last) + 1);
  return value - begin < pipeline.emit().hoisted([&] { return end - begin; });
}

inline Reg is_in_class(PipelineBuilder& pipeline, Reg value, TermClass term_class) {
  return is_in_classes(pipeline, value, term_class, term_class);
}

inline Reg is_node(PipelineBuilder& pipeline, Reg value, IndexedGraph graph) {
  const Reg bits = pipeline.bind_pointer(bind::Nodes{graph}, "nodes");
  const Reg id = select(value < end_of_ids(pipeline), value, 0);
  return differ(bits.element(id >> 6, sizeof(uint64_t)) >> (id & 63) & 1, 0);
}

}  // namespace asterism::codegen
