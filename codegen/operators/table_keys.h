#pragma once

#include "codegen/access/join_table.h"

namespace asterism::codegen {

/// How the rows of a DHJ find their places in its table, and how a probe finds the rows that may match it. The join
/// still has to compare the variables that both sides have.
class TableKeys {
 public:
  explicit TableKeys(const op::HashJoin& join) : join_(join), keys_(join.keys.list()) {}

  /// The variables whose Values go into a hash, and so must be those of the rank that has the table.
  VariableSet hashed_variables() const;
  /// The variables that each row of the table needs for this, and that each probe does.
  VariableSet of_table() const;
  VariableSet of_probe() const;
  /// `payload` is the variables that follow a row's key.
  Collection collection(const std::vector<Variable>& payload) const;

  /// A key and, for a value key, the word that tells it from the others with its hash.
  struct Key {
    Reg place;
    std::optional<Reg> value_word;
  };
  /// Visits each key under which a row of the table goes.
  void for_each_key(PipelineBuilder& pipeline, const Row& row, const std::function<void(const Key&)>& visit) const;

  /// Rows of the table, which may be none. Of those, only the ones with this `value_word` count.
  struct Candidates {
    RowRange rows;
    Reg first_row;  ///< The address of the table's row 0.
    std::optional<Reg> value_word;
  };
  /// `known` has the properties of the probing row.
  void for_each_candidate(PipelineBuilder& pipeline, ChannelIndex table, const Row& row, const Properties& known,
                          const std::function<void(const Candidates&)>& visit) const;

 private:
  bool is_hashed() const { return !join_.direct && (join_.loose_key || join_.value_key || !keys_.empty()); }
  Reg place_of(Emitter& emit, const Row& row, std::optional<Reg> value_word = {}) const;
  void for_each_value_key(PipelineBuilder& pipeline, const Row& row, bool probes,
                          const std::function<void(const Key&)>& visit) const;
  void probe_loosely(PipelineBuilder& pipeline, const JoinTable& table, const Row& row,
                     const std::function<void(RowRange)>& visit) const;
  Candidates find_band(PipelineBuilder& pipeline, ChannelIndex table, const Row& row, const Properties& known) const;

  const op::HashJoin& join_;
  const std::vector<Variable> keys_;
};

}  // namespace asterism::codegen
