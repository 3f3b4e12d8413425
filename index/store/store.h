#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "frontend/term.h"
#include "index/changes.h"
#include "index/reach_view.h"
#include "index/statistics.h"
#include "index/store/dictionary/literal_index.h"
#include "index/views.h"

namespace asterism {

/// Terms and their ids. Safe to use from many threads.
class Dictionary {
 public:
  virtual ~Dictionary() { delete literals_.load(); }
  virtual uint64_t size() const = 0;
  virtual std::optional<TermId> find(TermView term) const = 0;
  /// Starts to load what `find` will read for a term whose spelling has this hash.
  virtual void prefetch(uint64_t /*hash*/) const {}
  /// The view lasts until `scratch` changes.
  virtual TermView decode(TermId id, std::string& scratch) const = 0;
  virtual const DictionaryView& view() const = 0;

  /// Of the ordered ids. Made when a query first needs it.
  virtual const storage::LiteralIndex& literals() const {
    const storage::LiteralIndex* index = literals_.load(std::memory_order_acquire);
    if (index != nullptr) return *index;
    auto made = std::make_unique<storage::LiteralIndex>(view());
    return literals_.compare_exchange_strong(index, made.get()) ? *made.release() : *index;
  }

 private:
  mutable std::atomic<const storage::LiteralIndex*> literals_{nullptr};
};

/// One shard's permutations and reachability indexes. What it returns lasts as long as the store.
/// Safe to use from many threads.
class Shard {
 public:
  virtual ~Shard() = default;
  /// Any permutation but PSO and POS. GSPO is empty in a store without named graphs.
  virtual Runs runs(Permutation permutation) const = 0;
  /// PSO or POS of one property; empty if the shard does not have it.
  virtual Runs runs(Permutation permutation, TermId property) const = 0;
  /// POS of the triples whose subject the shard owns. Empty unless the property is kept with its subjects.
  virtual Runs runs_with_subjects(TermId /*property*/) const { return {}; }
  virtual const PropertyRuns& property_runs(Permutation permutation) const = 0;
  /// A property whose statistics have ReachFigures for that graph has one in the replica, or else on every shard.
  virtual PropertyIndex reachability(TermId property, IndexedGraph graph, Direction direction) const = 0;
};

/// Names, without the colon, and their IRIs.
using Prefixes = std::vector<std::pair<std::string, std::string>>;

/// An open, immutable store. It stays whole while its folder is replaced or deleted.
class Store {
 public:
  /// The store as it was built, without the changes in its log.
  /// Throws if the folder is no store, is of a newer format, or has a missing or truncated file. A shard whose
  /// whole subfolder is absent is an error only when it is asked for, and so are absent statistics.
  static std::shared_ptr<const Store> open(const std::filesystem::path& folder);

  virtual ~Store() = default;
  /// Differs between stores of different content or layout.
  virtual uint64_t fingerprint() const = 0;
  virtual IdWidth id_width() const = 0;
  virtual uint32_t shard_count() const = 0;
  /// The names of the graphs that have triples, in ascending order.
  virtual std::span<const TermId> named_graphs() const = 0;
  /// Those that the data declared, by name, each as it was first declared.
  virtual Prefixes prefixes() const { return {}; }
  virtual const Dictionary& dictionary() const = 0;
  virtual const Statistics& statistics() const = 0;
  /// What stands in the place of a property for the index of the ClosureGraph with that key, if there is one.
  virtual std::optional<TermId> path_index(std::string_view /*key*/) const { return std::nullopt; }
  virtual bool has_shard(ShardId shard) const = 0;
  /// Whether this process can read the shard's part of a reachability index that the statistics know.
  virtual bool has_index(ShardId shard, TermId property) const { return has_shard(index_holder(shard, property)); }
  virtual const Shard& shard(ShardId shard) const = 0;

  virtual bool has_copy(Copy copy, TermId /*property*/) const { return copy == Copy::owned; }
  virtual bool has_replicated_index(TermId /*property*/) const { return false; }
  /// Null if it is as it was built.
  virtual const Changes* changes() const { return nullptr; }
  const Store& as_built() const { return changes() != nullptr ? changes()->base() : *this; }
  PropertyChanges changes_to(TermId property) const {
    return changes() != nullptr ? changes()->to(property) : PropertyChanges{};
  }
  bool has_changed(TermId property) const { return changes_to(property).version != 0; }
  const uint64_t* node_bits(IndexedGraph graph) const {
    return changes() != nullptr ? changes()->node_bits(graph) : dictionary().view().nodes[static_cast<size_t>(graph)];
  }
  RunsLayer layers(RunsName name) const {
    if (has_changed(name.is_by_property() ? name.property : TermId::none)) return changes()->layers(name);
    return {as_built().runs(name.shard, name.permutation, name.property, name.copy)};
  }

  /// What the shard's work reads of that copy. The property counts only for PSO and POS. If it has changed, the first
  /// call merges all its rows, which `layers` does not.
  Runs runs(ShardId number, Permutation permutation, TermId property, Copy copy = Copy::owned) const {
    const Shard& part = shard(copy == Copy::replicated ? replica_shard : number);
    if (copy == Copy::with_subjects) return part.runs_with_subjects(property);
    const bool by_property = permutation == Permutation::pso || permutation == Permutation::pos;
    return by_property ? part.runs(permutation, property) : part.runs(permutation);
  }
  /// The part that has the index with which the shard walks the property.
  ShardId index_holder(ShardId number, TermId property) const {
    return has_replicated_index(property) ? replica_shard : number;
  }
  PropertyIndex reachability(ShardId number, TermId property, IndexedGraph graph, Direction direction) const {
    return shard(index_holder(number, property)).reachability(property, graph, direction);
  }
};

}  // namespace asterism
