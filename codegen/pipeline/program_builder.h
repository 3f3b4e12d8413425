#pragma once

#include <map>
#include <string>
#include <vector>

#include "codegen/generator.h"
#include "codegen/ir/emitter.h"

namespace asterism::codegen {

/// The words that an operator adds to a channel's rows.
enum class Extra : uint8_t {
  target,            ///< The known target of a DRJ.
  sets,              ///< See route::Reach.
  source_component,  ///< See collect::Search.
  target_component,
};

/// The words of a channel's rows: the variables, then the weight if there is one, then the extras.
struct Layout {
  ChannelIndex channel = 0;
  std::vector<Variable> variables;
  bool weighted = false;
  std::vector<Extra> extras;
  uint32_t width = 1;
  VariableSet passing;  ///< See Channel::passing.

  uint32_t word_of(Variable variable) const { return std::ranges::find(variables, variable) - variables.begin(); }
  uint32_t weight_word() const { return variables.size(); }
  uint32_t word_of(Extra extra) const {
    return weight_word() + (weighted ? 1 : 0) + (std::ranges::find(extras, extra) - extras.begin());
  }
};

/// What the pipelines of one query share while they are generated.
struct ProgramBuilder {
  const Store& store;
  Facts& facts;
  const Query& query;
  GenerateOptions options;
  const StopSignal& stop;
  ModuleBuilder module;
  GeneratedQuery result;
  std::map<const Plan*, Layout> kept;  ///< By the input of a Share.

  size_t id_bytes() const { return static_cast<size_t>(store.id_width()); }
  const std::string& name_of(Variable variable) const { return query.variable_names[static_cast<size_t>(variable)]; }
  Channel& channel(ChannelIndex index) { return result.program.channels[index]; }

  ChannelIndex add_channel(Channel channel) {
    result.program.channels.push_back(std::move(channel));
    return result.program.channels.size() - 1;
  }
  /// Null stands for unbound.
  ConstantIndex add_constant(const Constant* constant) {
    auto& constants = result.program.constants;
    if (constant != nullptr && constant->argument) {
      result.arguments.push_back({static_cast<ConstantIndex>(constants.size()), *constant->argument});
    }
    constants.push_back(constant != nullptr ? program_constant(*constant) : TermId::none);
    return constants.size() - 1;
  }
};

}  // namespace asterism::codegen
