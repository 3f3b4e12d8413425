#include "index/layout/reach_layout.h"

#include "frontend/error.h"
#include "index/files/extent.h"

namespace asterism::storage {
namespace {

uint64_t padded_to_words(uint64_t size) { return (size + 7) / 8 * 8; }

/// Checks each array's size, but not its content, which the store's checksums guard.
class ReachIndexReader {
 public:
  ReachIndexReader(std::string_view bytes, ReachFormat format) : bytes_(bytes), format_(format) {
    require(bytes.size() >= sizeof(uint64_t) && reinterpret_cast<uintptr_t>(bytes.data()) % sizeof(uint64_t) == 0);
    array_count_ = *reinterpret_cast<const uint64_t*>(bytes.data());
    require(array_count_ <= bytes.size());
    position_ = sizeof(uint64_t) + array_count_ * (format.plain_ids ? sizeof(uint64_t) : sizeof(ArrayEncoding));
    const size_t padding = format.plain_ids ? 0 : packed_padding;
    require(position_ + padding <= bytes.size());
    bytes_.remove_suffix(padding);
  }

  KeyDirectory read_directory() {
    const Array keys = next(id_bytes());
    const auto ranks = structs<uint64_t>();
    const auto found = KeyDirectory::of(keys.view(), keys.encoding.count, ranks.data());
    require(found.top_words <= ranks.size());
    return found;
  }

  ReachView read_direction(const KeyDirectory& directory) {
    ReachView view{directory};
    view.components = exactly(directory.key_count, sizeof(uint32_t));
    const Array flags = next(sizeof(uint8_t));
    const uint64_t count = flags.encoding.count;
    view.component_count = count;
    view.flags = flags.view();
    view.label_offsets = exactly(count + 1, sizeof(uint32_t));
    view.labels = next(sizeof(uint32_t)).view();
    view.member_offsets = exactly(count + 1, sizeof(uint32_t));
    view.members = exactly(directory.key_count, id_bytes());
    read_edges(view);
    return view;
  }

  void read_remote_sets(PropertyIndex& index) {
    index.remote_offsets = exactly(index.compound.component_count + 1, sizeof(uint32_t));
    index.remote_sets = structs<RemoteSet>().data();
  }

 private:
  struct Array {
    ArrayEncoding encoding;
    const char* data = nullptr;

    PackedArray view() const { return encoding.over(data); }
  };

  static void require(bool holds) {
    if (!holds) throw Error(ErrorKind::bad_input, "a reachability index of the store is damaged");
  }

  size_t id_bytes() const { return static_cast<size_t>(format_.plain_ids.value_or(IdWidth::wide)); }

  void read_edges(ReachView& view) {
    const Array offsets = next(sizeof(uint64_t));
    const bool has_edges = offsets.encoding.count != 0;
    require(!has_edges || offsets.encoding.count == view.component_count + 1);
    if (!has_edges && !format_.plain_ids) return;
    const auto edges = structs<uint32_t>();
    if (!has_edges) return;
    view.edge_offsets = offsets.view();
    view.edges = edges.data();
    if (format_.plain_ids) return;
    const auto signatures = structs<ReachSignature>();
    require(signatures.size() == view.component_count);
    view.signatures = signatures.data();
  }

  /// `plain_bytes` is the size of its numbers in format 1.
  Array next(size_t plain_bytes) {
    require(arrays_read_ < array_count_);
    const char* const table = bytes_.data() + sizeof(uint64_t);
    Array array{.data = bytes_.data() + position_};
    if (format_.plain_ids) {
      const uint64_t size = reinterpret_cast<const uint64_t*>(table)[arrays_read_++];
      array.encoding = {.count = size / plain_bytes, .bits = static_cast<uint32_t>(8 * plain_bytes)};
    } else {
      array.encoding = reinterpret_cast<const ArrayEncoding*>(table)[arrays_read_++];
    }
    require(array.encoding.is_valid() && padded_to_words(array.encoding.bytes()) <= bytes_.size() - position_);
    position_ += padded_to_words(array.encoding.bytes());
    return array;
  }

  PackedArray exactly(uint64_t count, size_t plain_bytes) {
    const Array array = next(plain_bytes);
    require(array.encoding.count == count);
    return array.view();
  }

  template <class T>
  std::span<const T> structs() {
    const Array array = next(1);
    return {reinterpret_cast<const T*>(array.data), array.encoding.bytes() / sizeof(T)};
  }

  std::string_view bytes_;
  ReachFormat format_;
  uint64_t array_count_ = 0;
  uint64_t arrays_read_ = 0;
  uint64_t position_ = 0;
};

}  // namespace

uint64_t LabelledDag::bytes() const {
  return flags.bytes().size() + label_offsets.bytes().size() + labels.bytes().size() + edge_offsets.bytes().size() +
         bytes_of(edges).size() + bytes_of(signatures).size();
}

ReachView LabelledDag::view() const {
  const bool has_edges = edge_offsets.encoding().count != 0;
  return {.component_count = flags.encoding().count,
          .flags = flags.view(),
          .label_offsets = label_offsets.view(),
          .labels = labels.view(),
          .edge_offsets = edge_offsets.view(),
          .edges = has_edges ? edges.data() : nullptr,
          .signatures = has_edges ? signatures.data() : nullptr};
}

void ReachIndexWriter::add(const ArrayEncoding& encoding, std::string_view bytes) {
  encodings_.push_back(encoding);
  arrays_.push_back(bytes);
}

void ReachIndexWriter::add_graph(std::span<const uint64_t> members, std::array<DirectionArrays, 2> directions) {
  const Graph& graph = graphs_.emplace_back(
      Graph{PackedVector::of(members, {.may_slope = true}), build_ranks(members), std::move(directions)});
  add(graph.keys);
  add_bytes(bytes_of(graph.ranks));
  for (const DirectionArrays& arrays : graph.directions) {
    const LabelledDag& dag = arrays.dag;
    add(arrays.components);
    add(dag.flags);
    add(dag.label_offsets);
    add(dag.labels);
    add(arrays.member_offsets);
    add(arrays.members);
    add(dag.edge_offsets);
    if (dag.edge_offsets.encoding().count != 0) {
      add_bytes(bytes_of(dag.edges));
      add_bytes(bytes_of(dag.signatures));
    }
    if (arrays.remote_offsets.encoding().count != 0) {
      add(arrays.remote_offsets);
      add_bytes(bytes_of(arrays.remote_sets));
    }
  }
}

std::string ReachIndexWriter::finish() const {
  size_t size = sizeof(uint64_t) + bytes_of(encodings_).size() + packed_padding;
  for (const std::string_view array : arrays_) size += padded_to_words(array.size());
  std::string bytes;
  bytes.reserve(size);
  prefer_huge_pages(bytes.data(), size);
  bytes.append(bytes_of(std::array<uint64_t, 1>{encodings_.size()})).append(bytes_of(encodings_));
  for (const std::string_view array : arrays_) {
    bytes += array;
    bytes.resize(padded_to_words(bytes.size()));
  }
  bytes.append(packed_padding, '\0');
  return bytes;
}

PropertyIndex open_property_index(std::string_view bytes, Direction direction, ReachFormat format) {
  ReachIndexReader reader(bytes, format);
  PropertyIndex forward;
  PropertyIndex backward;
  const KeyDirectory members = reader.read_directory();
  for (PropertyIndex* index : {&forward, &backward}) {
    index->compound = reader.read_direction(members);
    if (format.sharded) reader.read_remote_sets(*index);
  }
  if (format.sharded) {
    const KeyDirectory interior = reader.read_directory();
    for (PropertyIndex* index : {&forward, &backward}) index->interior = reader.read_direction(interior);
  }
  return direction == Direction::forward ? forward : backward;
}

}  // namespace asterism::storage
