#include "index/store/mapped_side.h"

#include <utility>

namespace asterism::storage {

MappedSide::MappedSide(const File& shard_folder, End end, SideLayout layout, IdWidth width)
    : file_(required_entry(shard_folder, side_name(end)), layout.file),
      layout_(std::move(layout)),
      width_(width),
      starts_(file_.array<PropertyStart>(layout_.property_starts)) {
  file_.require(starts_.size() == end_of(layout_.properties, {}).key + 1);
}

PropertyStart MappedSide::end_of(Extent keys, Extent ranks) const {
  return {keys.size / static_cast<size_t>(width_), ranks.size / sizeof(uint64_t)};
}

KeyDirectory MappedSide::directory(Extent keys, Extent ranks, PropertyStart begin, PropertyStart end) const {
  const PropertyStart limit = end_of(keys, ranks);
  file_.require(begin.key <= end.key && end.key <= limit.key && begin.rank_word <= end.rank_word &&
                end.rank_word <= limit.rank_word);
  const auto found =
      KeyDirectory::of(file_.bytes(keys).data() + begin.key * static_cast<size_t>(width_), end.key - begin.key,
                       file_.array<uint64_t>(ranks).data() + begin.rank_word, width_);
  file_.require(found.top_words <= end.rank_word - begin.rank_word);
  return found;
}

KeyDirectory MappedSide::whole_directory(Extent keys, Extent ranks) const {
  return directory(keys, ranks, {}, end_of(keys, ranks));
}

Runs MappedSide::runs(const RunsLayout& layout, PropertyStart begin, PropertyStart end) const {
  const auto id_size = static_cast<size_t>(width_);
  Runs found{directory(layout.keys, layout.ranks, begin, end)};
  file_.require(layout.offsets.size == layout.keys.size + id_size && layout.columns.size() <= found.columns.size());
  found.offsets = file_.bytes(layout.offsets).data() + begin.key * id_size;
  for (size_t column = 0; column < layout.columns.size(); ++column) {
    found.columns[column] = file_.bytes(layout.columns[column]).data();
  }
  return found;
}

Runs MappedSide::all_runs(const RunsLayout& layout) const {
  return runs(layout, {}, end_of(layout.keys, layout.ranks));
}

Runs MappedSide::of_property(uint64_t property) const {
  const auto position = whole_directory(layout_.properties, layout_.property_ranks).find(property);
  return position ? runs_at(*position) : runs(layout_.by_property, {}, {});
}

uint64_t MappedSide::property_at(uint64_t position) const {
  return read_id(file_.bytes(layout_.properties).data(), position, width_);
}

Runs MappedSide::runs_at(uint64_t position) const {
  file_.require(position < property_count());
  return runs(layout_.by_property, starts_[position], starts_[position + 1]);
}

const PropertyRuns& MappedSide::property_runs() const {
  std::call_once(listed_, [&] {
    listed_runs_.resize(property_count());
    for (uint64_t position = 0; position < property_count(); ++position) listed_runs_[position] = runs_at(position);
    property_runs_ = {whole_directory(layout_.properties, layout_.property_ranks), listed_runs_.data()};
  });
  return property_runs_;
}

}  // namespace asterism::storage
