#include "index/store/mapped_side.h"

#include <utility>

namespace asterism::storage {

MappedSide::MappedSide(const File& shard_folder, std::string_view name, const SideLayout& layout)
    : file_(required_entry(shard_folder, name), layout.file),
      properties_(directory(layout.properties)),
      then_property_(runs(layout.then_property)),
      then_other_end_(runs(layout.then_other_end)),
      by_graph_(runs(layout.by_graph)) {
  if (const auto* shared = std::get_if<SharedArrays>(&layout.by_property)) {
    shared_ = shared->runs;
    shared_starts_ = file_.array<PropertyStart>(shared->starts);
    file_.require(shared_starts_.size() == property_count() + 1 && shared_->columns.size() <= Runs::no_column &&
                  shared_->offsets.encoding.count == shared_->directory.keys.encoding.count + 1);
  } else {
    by_property_ = file_.array<PropertyArrays>(std::get<Extent>(layout.by_property));
    file_.require(by_property_.size() == property_count());
  }
}

KeyDirectory MappedSide::directory(const DirectoryLayout& layout) const {
  const auto ranks = file_.array<uint64_t>(layout.ranks);
  const auto found = KeyDirectory::of(file_.packed(layout.keys), layout.keys.encoding.count, ranks.data());
  file_.require(found.top_words <= ranks.size());
  return found;
}

Runs MappedSide::runs(const RunsLayout& layout) const {
  Runs found{directory(layout.directory), file_.packed(layout.offsets)};
  file_.require(layout.offsets.encoding.count == found.directory.key_count + 1 &&
                layout.columns.size() <= found.columns.size());
  for (size_t column = 0; column < layout.columns.size(); ++column)
    found.columns[column] = file_.packed(layout.columns[column]);
  if (layout.order) found.order = file_.packed(*layout.order);
  if (layout.property_column) {
    found.property_column = *layout.property_column;
    found.properties = properties_.keys;
  }
  return found;
}

Runs MappedSide::of_property(uint64_t property) const {
  const auto position = properties_.find(property);
  return position ? runs_at(*position) : Runs{};
}

Runs MappedSide::runs_at(uint64_t position) const {
  file_.require(position < property_count());
  if (shared_) return shared_runs_at(position);
  const PropertyArrays& arrays = by_property_[position];
  Runs found{directory(arrays.directory), file_.packed(arrays.offsets)};
  const uint64_t first_row = found.offsets[0];
  found.columns = {file_.packed(arrays.other_ends).from(-first_row), file_.packed(arrays.graphs).from(-first_row)};
  return found;
}

Runs MappedSide::shared_runs_at(uint64_t position) const {
  const PropertyStart begin = shared_starts_[position];
  const PropertyStart end = shared_starts_[position + 1];
  const auto ranks = file_.array<uint64_t>(shared_->directory.ranks);
  file_.require(begin.key <= end.key && end.key <= shared_->directory.keys.encoding.count &&
                begin.rank_word <= end.rank_word && end.rank_word <= ranks.size());
  Runs found{KeyDirectory::of(file_.packed(shared_->directory.keys).from(begin.key), end.key - begin.key,
                              ranks.data() + begin.rank_word),
             file_.packed(shared_->offsets).from(begin.key)};
  file_.require(found.directory.top_words <= end.rank_word - begin.rank_word);
  for (size_t column = 0; column < shared_->columns.size(); ++column)
    found.columns[column] = file_.packed(shared_->columns[column]);
  return found;
}

const PropertyRuns& MappedSide::property_runs() const {
  std::call_once(listed_, [&] {
    listed_runs_.resize(property_count());
    for (uint64_t position = 0; position < property_count(); ++position) listed_runs_[position] = runs_at(position);
    property_runs_ = {properties_, listed_runs_.data()};
  });
  return property_runs_;
}

}  // namespace asterism::storage
