#include "index/reachability/index_layout.h"

#include <cstring>

#include "frontend/error.h"

namespace asterism {
namespace {

constexpr uint64_t arrays_of_graph = 2 + 2 * 8;
constexpr uint64_t arrays_of_sharded_index = 2 * arrays_of_graph + 2 * 2;

uint64_t padded_to_words(uint64_t size) { return (size + 7) / 8 * 8; }

/// Checks each array's size, but not its content, which the store's checksums guard.
class IndexReader {
 public:
  IndexReader(std::string_view bytes, IdWidth width) : bytes_(bytes), id_size_(static_cast<uint64_t>(width)) {
    require(bytes.size() >= 8 && reinterpret_cast<uintptr_t>(bytes.data()) % 8 == 0);
    table_ = reinterpret_cast<const uint64_t*>(bytes.data());
    require(table_[0] == arrays_of_graph || sharded());
    position_ = 8 * (1 + table_[0]);
    require(position_ <= bytes.size());
  }

  bool sharded() const { return table_[0] == arrays_of_sharded_index; }

  KeyDirectory read_directory() {
    const auto keys = next<char>();
    const auto ranks = next<uint64_t>();
    require(keys.size() % id_size_ == 0);
    const auto found =
        KeyDirectory::of(keys.data(), keys.size() / id_size_, ranks.data(), static_cast<IdWidth>(id_size_));
    require(found.top_words <= ranks.size());
    return found;
  }

  ReachView read_direction(const KeyDirectory& directory) {
    ReachView view{directory};
    view.components = exactly<uint32_t>(directory.key_count);
    const auto flags = next<uint8_t>();
    const uint64_t count = flags.size();
    view.component_count = count;
    view.flags = flags.data();
    view.label_offsets = exactly<uint32_t>(count + 1);
    view.labels = next<ComponentRange>().data();
    view.member_offsets = exactly<uint32_t>(count + 1);
    view.members = exactly<char>(directory.key_count * id_size_);
    const auto edge_offsets = next<uint64_t>();
    require(edge_offsets.empty() || edge_offsets.size() == count + 1);
    view.edge_offsets = edge_offsets.empty() ? nullptr : edge_offsets.data();
    view.edges = next<uint32_t>().data();
    return view;
  }

  void read_remote_sets(PropertyIndex& index) {
    index.remote_offsets = exactly<uint32_t>(index.compound.component_count + 1);
    index.remote_sets = next<RemoteSet>().data();
  }

 private:
  static void require(bool holds) {
    if (!holds) throw Error(ErrorKind::bad_input, "a reachability index of the store is damaged");
  }

  template <class T>
  std::span<const T> next() {
    const uint64_t size = table_[++arrays_];
    require(size <= bytes_.size() && padded_to_words(size) <= bytes_.size() - position_ && size % sizeof(T) == 0);
    const auto* const begin = reinterpret_cast<const T*>(bytes_.data() + position_);
    position_ += padded_to_words(size);
    return {begin, size / sizeof(T)};
  }

  template <class T>
  const T* exactly(uint64_t count) {
    const auto array = next<T>();
    require(array.size() == count);
    return array.data();
  }

  std::string_view bytes_;
  uint64_t id_size_;
  const uint64_t* table_ = nullptr;
  uint64_t arrays_ = 0;
  uint64_t position_ = 0;
};

}  // namespace

IndexWriter::IndexWriter(IdWidth width, bool sharded) : width_(width) {
  const uint64_t count = sharded ? arrays_of_sharded_index : arrays_of_graph;
  bytes_.resize(8 * (1 + count));
  std::memcpy(bytes_.data(), &count, 8);
}

template <class Array>
void IndexWriter::add(const Array& array) {
  const uint64_t size = array.size() * sizeof(array[0]);
  std::memcpy(&bytes_[8 * ++arrays_], &size, 8);
  if (size != 0) bytes_.append(reinterpret_cast<const char*>(array.data()), size);
  bytes_.resize(padded_to_words(bytes_.size()));
}

void IndexWriter::add_ids(std::span<const uint64_t> ids) {
  if (width_ == IdWidth::wide) return add(ids);
  add(std::vector<uint32_t>(ids.begin(), ids.end()));
}

void IndexWriter::add_offsets(const Digraph& grouped) {
  add(std::vector<uint32_t>(grouped.offsets.begin(), grouped.offsets.end()));
}

void IndexWriter::add_directory(std::span<const uint64_t> members) {
  add_ids(members);
  add(build_ranks(members));
}

void IndexWriter::add_direction(const LabelledDag& dag, std::span<const uint64_t> members,
                                std::span<const uint32_t> component_of, const Digraph& grouped) {
  add(component_of.first(members.size()));
  add(dag.flags);
  add(dag.label_offsets);
  add(dag.labels);
  add_offsets(grouped);
  std::vector<uint64_t> ids(members.size());
  for (size_t position = 0; position < ids.size(); ++position) ids[position] = members[grouped.targets[position]];
  add_ids(ids);
  add(dag.edge_offsets);
  add(dag.edges);
}

void IndexWriter::add_remote_sets(const Digraph& grouped, std::span<const RemoteSet> sets) {
  add_offsets(grouped);
  add(sets);
}

PropertyIndex open_property_index(std::string_view bytes, Direction direction, IdWidth width) {
  IndexReader reader(bytes, width);
  PropertyIndex forward;
  PropertyIndex backward;
  const KeyDirectory members = reader.read_directory();
  for (PropertyIndex* index : {&forward, &backward}) {
    index->compound = reader.read_direction(members);
    if (reader.sharded()) reader.read_remote_sets(*index);
  }
  if (reader.sharded()) {
    const KeyDirectory interior = reader.read_directory();
    for (PropertyIndex* index : {&forward, &backward}) index->interior = reader.read_direction(interior);
  }
  return direction == Direction::forward ? forward : backward;
}

}  // namespace asterism
