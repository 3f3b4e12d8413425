#include "index/changes/tier.h"

#include <algorithm>
#include <atomic>

namespace asterism::storage {
namespace {

/// A tier takes in the one below it, unless that is this many times as large.
constexpr size_t tier_ratio = 8;

uint64_t new_version() {
  static std::atomic<uint64_t> last{0};
  return ++last;
}

uint64_t count_distinct(std::vector<TermId> ids) {
  std::ranges::sort(ids);
  return std::unique(ids.begin(), ids.end()) - ids.begin();
}

TermId property_of(const Change<Quad>& change) { return change.item.property; }

}  // namespace

void PropertySummary::include(const PropertySummary& other) {
  changes.version = std::max(changes.version, other.changes.version);
  changes.adds_late_subjects |= other.changes.adds_late_subjects;
  changes.adds_late_objects |= other.changes.adds_late_objects;
  changes.adds_spelled_objects |= other.changes.adds_spelled_objects;
  triples += other.triples;
  default_graph_triples += other.default_graph_triples;
  cut += other.cut;
  if (other.added != 0) sole_graph = added == 0 || sole_graph == other.sole_graph ? other.sole_graph : std::nullopt;
  added += other.added;
  added_subjects += other.added_subjects;
  added_objects += other.added_objects;
}

Tier::Tier(std::shared_ptr<const Store> base)
    : base_(std::move(base)), dictionary_(base_, &base_->dictionary()), has_graphs_(!base_->named_graphs().empty()) {}

Tier::Pointer Tier::stack(Pointer top, const ChangeSet& changes, std::shared_ptr<const Dictionary> dictionary) {
  if (changes.quads.empty()) return top;
  const auto tier = std::make_shared<Tier>(top->base_);
  tier->dictionary_ = std::move(dictionary);
  tier->has_graphs_ = top->has_graphs_ || std::ranges::any_of(changes.quads, [](const Change<Quad>& change) {
                        return change.item.graph != TermId::none;
                      });
  tier->quads_ = changes.quads;
  tier->uses_ = changes.uses;
  Pointer below = top;
  for (; below->below_ && below->quads_.size() < tier_ratio * tier->quads_.size(); below = below->below_) {
    tier->quads_ = net_changes(below->quads_, tier->quads_);
    tier->uses_ = net_changes(below->uses_, tier->uses_);
  }
  if (tier->quads_.empty()) return below;
  tier->below_ = std::move(below);

  const uint64_t version = new_version();
  PropertySummary all{.changes = {version}};
  tier->summaries_.emplace_back();
  for (std::span<const Change<Quad>> rest = tier->quads_; !rest.empty();) {
    const TermId property = property_of(rest.front());
    const std::span<const Change<Quad>> quads = tier->quads_of(property);
    PropertySummary& summary = tier->summaries_.emplace_back(tier->summarize(quads));
    const bool changes_now = std::ranges::binary_search(changes.quads, property, {}, property_of);
    summary.changes.version = changes_now ? version : top->summary_of(property).changes.version;
    all.include(summary);
    rest = rest.subspan(quads.size());
  }
  tier->summaries_.front() = all;
  return tier;
}

PropertySummary Tier::summarize(std::span<const Change<Quad>> quads) const {
  const DictionaryView& view = dictionary_->view();
  PropertySummary summary{property_of(quads.front())};
  std::vector<TermId> objects;
  TermId last_subject = TermId::none;
  for (const auto& [quad, is_added] : quads) {
    const auto subject = static_cast<uint64_t>(quad.subject);
    const auto object = static_cast<uint64_t>(quad.object);
    const int sign = is_added ? 1 : -1;
    summary.triples += sign;
    if (quad.graph == TermId::none) summary.default_graph_triples += sign;
    if (view.owners != nullptr && view.owners[subject] != view.owners[object]) summary.cut += sign;
    if (!is_added) continue;
    const TermClass object_class = view.class_of(object);
    summary.changes.adds_late_subjects |= view.is_late(subject);
    summary.changes.adds_late_objects |= view.is_late(object);
    summary.changes.adds_spelled_objects |=
        (object_class >= TermClass::numeric && object_class < TermClass::string) || object_class == TermClass::other;
    summary.sole_graph =
        summary.added++ == 0 || summary.sole_graph == quad.graph ? std::optional(quad.graph) : std::nullopt;
    summary.added_subjects += std::exchange(last_subject, quad.subject) != quad.subject ? 1 : 0;
    objects.push_back(quad.object);
  }
  summary.added_objects = count_distinct(std::move(objects));
  return summary;
}

std::span<const Change<Quad>> Tier::quads_of(TermId property) const {
  if (property == TermId::none) return quads_;
  return std::ranges::equal_range(quads_, property, {}, property_of);
}

const PropertySummary* Tier::own_summary(TermId property) const {
  const auto found = std::ranges::lower_bound(summaries_, property, {}, &PropertySummary::property);
  return found != summaries_.end() && found->property == property ? &*found : nullptr;
}

PropertySummary Tier::summary_of(TermId property) const {
  PropertySummary all{property};
  for (const Tier* tier = this; tier != nullptr; tier = tier->below()) {
    if (const PropertySummary* own = tier->own_summary(property)) all.include(*own);
  }
  return all;
}

std::vector<TermId> Tier::changed_properties() const {
  std::vector<TermId> properties;
  for (const Tier* tier = this; tier->below_; tier = tier->below()) {
    for (const PropertySummary& summary : std::span(tier->summaries_).subspan(1))
      properties.push_back(summary.property);
  }
  std::ranges::sort(properties);
  properties.erase(std::unique(properties.begin(), properties.end()), properties.end());
  return properties;
}

std::optional<bool> Tier::has(const Quad& quad) const {
  if (const Change<Quad>* change = find_change(quads_, quad)) return change->is_added;
  return below_ ? below_->has(quad) : std::nullopt;
}

std::optional<bool> Tier::has(TermUse use) const {
  if (const Change<TermUse>* change = find_change(uses_, use)) return change->is_added;
  return below_ ? below_->has(use) : std::nullopt;
}

std::shared_ptr<const Tier::UseCounts> Tier::count_uses() const {
  const auto counts = std::make_shared<UseCounts>();
  for (const Change<Quad>& change : quads_)
    for_each_use(change.item, [&](TermUse use) { counts->emplace_back(use, change.is_added ? 1 : -1); });
  std::ranges::sort(*counts);
  size_t distinct = 0;
  for (const auto& [use, count] : *counts) {
    if (distinct != 0 && (*counts)[distinct - 1].first == use) {
      (*counts)[distinct - 1].second += count;
    } else {
      (*counts)[distinct++] = {use, count};
    }
  }
  counts->resize(distinct);
  counts->shrink_to_fit();
  return counts;
}

int64_t Tier::net_uses(TermUse use) const {
  if (!below_) return 0;
  const UseCounts& counts = use_counts_.get({}, [this] { return count_uses(); });
  const auto found = std::ranges::lower_bound(counts, use, {}, &UseCounts::value_type::first);
  return (found != counts.end() && found->first == use ? found->second : 0) + below_->net_uses(use);
}

const RunsLayer& Tier::layers(RunsName name) const {
  if (!below_) {
    return layers_.get(name, [&] {
      return std::make_shared<RunsLayer>(
          RunsLayer{base_->runs(name.shard, name.permutation, name.property, name.copy)});
    });
  }
  // In PSO and POS, `none` is a property that the store lacks, and not all of them.
  const bool is_absent = name.is_by_property() && name.property == TermId::none;
  if (is_absent || own_summary(name.property) == nullptr) return below_->layers(name);
  return layers_.get(name, [&] { return make_layer(name, row_form(), quads_of(name.property), below_->layers(name)); });
}

}  // namespace asterism::storage
