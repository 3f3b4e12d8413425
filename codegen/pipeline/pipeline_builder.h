#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "codegen/ir/label.h"
#include "codegen/pipeline/operand_cells.h"
#include "codegen/pipeline/program_builder.h"
#include "codegen/pipeline/row.h"

namespace asterism::codegen {

/// One pipeline while it is generated: its function, and the description from which the runtime fills its frame.
class PipelineBuilder {
 public:
  PipelineBuilder(ProgramBuilder& program, ChannelIndex output);

  ProgramBuilder& program() const { return program_; }
  Pipeline& description() { return pipeline_; }
  Emitter& emit() { return emit_; }
  Reg word(uint64_t number) { return emit_.word(number); }
  Row empty_row() { return {{}, word(1)}; }

  // All of these are hoisted.
  Reg bind_word(const Binding& binding);
  Reg bind_pointer(const Binding& binding, std::string_view name);
  Reg constant(const Constant& constant);
  /// The address of words that are derived again for each query's arguments.
  Reg derive_words(std::string_view name, Derivation derive);
  /// One such word, which follows from one constant.
  Reg derive_word(const Constant& constant, const std::function<uint64_t(const Store&, TermView)>& derive);
  Reg dictionary();
  Reg terms();
  Reg dictionary_word(size_t offset);
  Reg dictionary_pointer(size_t offset);

  Reg value_of(const Slot& slot, const Row& row);

  /// Counts up from `begin` to before `end`. A loop with loops inside it gives way once the pipeline is halted.
  void for_range(std::string_view name, Reg begin, Reg end, const std::function<void(Reg)>& body);
  Reg morsel_begin() { return emit_.parameter(Emitter::Parameter::begin); }
  Reg morsel_end() { return emit_.parameter(Emitter::Parameter::end); }
  /// For a pipeline that scans the index. The count is hoisted.
  void set_source_rows(Reg count) { source_rows_ = count; }

  /// Passes the row on as `count` equal rows, which is not 0, to a consumer for which counts suffice.
  void pass_counted(Row row, Reg count, Multiplicity multiplicity, const Consumer& consumer);
  /// Ends the query if the result passes 64 bits.
  Reg count_rows(Arithmetic operation, Reg left, Reg right);

  /// The code is emitted at the function's end, and may use only what is hoisted.
  void at_exit(std::function<void()> code) { exit_code_.push_back(std::move(code)); }
  /// Notes that the node's rows pass this place, in the order of the plan.
  void note_node(const Plan& node, const Row& row);
  void finish();

  /// The row that an Outer stands for, while the side input of Apply or Fork is generated.
  std::optional<Row> outer;
  OperandCells operand_cells;

  /// The current row of a VertexScan.
  struct ScannedVertex {
    StoredIndex index;
    Reg id;
    Reg component;
  };
  std::optional<ScannedVertex> vertex;

 private:
  Reg frame_slot(const Binding& binding);

  ProgramBuilder& program_;
  Pipeline pipeline_;
  Emitter emit_;
  Label exit_;
  Reg source_rows_;
  std::optional<Reg> dictionary_, terms_, halt_;
  std::map<size_t, Reg> dictionary_fields_;
  std::vector<std::function<void()>> exit_code_;
  std::vector<const Plan*> nodes_;
  std::vector<DerivedWords> derived_;
  size_t loops_ = 0;
};

}  // namespace asterism::codegen
