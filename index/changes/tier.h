#pragma once

#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "index/changes/change_set.h"
#include "index/changes/layering.h"
#include "index/changes/made_once.h"
#include "index/store/store.h"

namespace asterism::storage {

/// What some changes do to one property, or to all.
struct PropertySummary {
  TermId property{};
  PropertyChanges changes;
  // Added less removed.
  int64_t triples = 0;
  int64_t default_graph_triples = 0;
  int64_t cut = 0;
  // Of the added triples alone. The distinct ends are counted in each tier on its own.
  uint64_t added = 0;
  uint64_t added_subjects = 0;
  uint64_t added_objects = 0;
  std::optional<TermId> sole_graph;  ///< Absent if they are in several, or there are none.

  void include(const PropertySummary& other);
};

/// Changes that lie on top of older ones, or of the stored triples. It is immutable, and snapshots share it.
///
/// Each tier is several times smaller than the one below it. So there are few, and a change is copied into a larger
/// one only a few times.
class Tier {
 public:
  using Pointer = std::shared_ptr<const Tier>;

  /// The lowest one, which changes nothing.
  explicit Tier(std::shared_ptr<const Store> base);
  /// The new top. The dictionary has all terms of the changes.
  static Pointer stack(Pointer top, const ChangeSet& changes, std::shared_ptr<const Dictionary> dictionary);

  /// Null for the lowest.
  const Tier* below() const { return below_.get(); }
  RowForm row_form() const { return {base_->id_width(), has_graphs_, dictionary_->view().owners}; }

  // These cover the tiers below too.
  /// `none` stands for all properties.
  PropertySummary summary_of(TermId property) const;
  std::vector<TermId> changed_properties() const;
  /// Whether it is present now. Nothing if it has not changed.
  std::optional<bool> has(const Quad& quad) const;
  std::optional<bool> has(TermUse use) const;
  /// How many more triples use the term so than when the store was built.
  int64_t net_uses(TermUse use) const;
  const RunsLayer& layers(RunsName name) const;

  const ChangeList<TermUse>& own_uses() const { return uses_; }

 private:
  using UseCounts = std::vector<std::pair<TermUse, int64_t>>;

  std::span<const Change<Quad>> quads_of(TermId property) const;
  const PropertySummary* own_summary(TermId property) const;
  PropertySummary summarize(std::span<const Change<Quad>> quads) const;
  std::shared_ptr<const UseCounts> count_uses() const;

  std::shared_ptr<const Store> base_;
  Pointer below_;
  std::shared_ptr<const Dictionary> dictionary_;
  bool has_graphs_ = false;
  ChangeList<Quad> quads_;
  ChangeList<TermUse> uses_;
  std::vector<PropertySummary> summaries_;  ///< Ascending, so that the one for all comes first.
  MadeOnce<RunsName, RunsLayer> layers_;
  MadeOnce<std::monostate, UseCounts> use_counts_;
};

}  // namespace asterism::storage
