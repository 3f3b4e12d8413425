#pragma once

#include <memory>
#include <span>
#include <vector>

#include "index/changes/change_set.h"
#include "index/layered_runs.h"

// Makes the three forms in which a changed permutation is read. Each pointer owns its arrays, but not the layers that
// it was made from.

namespace asterism::storage {

/// What a permutation's rows are like in one snapshot.
struct RowForm {
  IdWidth width{};
  bool has_graphs = false;          ///< Whether a row may be in a named graph.
  const uint8_t* owners = nullptr;  ///< As in DictionaryView.
};

/// Costs as much as the short runs of the keys that change. For PSO and POS the changes are those of the property.
std::shared_ptr<const RunsLayer> make_layer(RunsName name, RowForm form, std::span<const Change<Quad>> changes,
                                            const RunsLayer& below);

/// Costs as much as the keys that have changed.
std::shared_ptr<const RunsPieces> make_pieces(const RunsLayer& top);

/// Costs as much as all the rows.
std::shared_ptr<const Runs> merge_pieces(RunsName name, RowForm form, const RunsPieces& pieces);

}  // namespace asterism::storage
