#pragma once

#include <map>
#include <string>
#include <vector>

#include "codegen/generator.h"
#include "codegen/ir/emitter.h"

namespace asterism::codegen {

/// The words of a channel's rows: the variables, then the weight if there is one, then what the operator adds.
struct Layout {
  ChannelIndex channel = 0;
  std::vector<Variable> variables;
  bool weighted = false;
  uint32_t width = 1;

  uint32_t word_of(Variable variable) const { return std::ranges::find(variables, variable) - variables.begin(); }
};

/// What the pipelines of one query share while they are generated.
struct ProgramBuilder {
  const Store& store;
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
    if (constant != nullptr && constant->id == TermId::none) {
      constants.emplace_back(*constant->term);
    } else {
      constants.emplace_back(constant != nullptr ? constant->id : TermId::none);
    }
    return constants.size() - 1;
  }
};

}  // namespace asterism::codegen
