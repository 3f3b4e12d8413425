#include "index/changes/layering.h"

#include <algorithm>

#include "index/changes/runs_buffer.h"

namespace asterism::storage {
namespace {

struct KeyedRow {
  uint64_t key = 0;
  RowColumns columns{};

  auto operator<=>(const KeyedRow&) const = default;
};

KeyedRow keyed_row(Permutation permutation, const Quad& quad) {
  const auto s = static_cast<uint64_t>(quad.subject);
  const auto p = static_cast<uint64_t>(quad.property);
  const auto o = static_cast<uint64_t>(quad.object);
  const auto g = static_cast<uint64_t>(quad.graph);
  switch (permutation) {
    case Permutation::spo: return {s, {p, o, g}};
    case Permutation::sop: return {s, {o, p, g}};
    case Permutation::pso: return {s, {o, g}};
    case Permutation::osp: return {o, {s, p, g}};
    case Permutation::ops: return {o, {p, s, g}};
    case Permutation::pos: return {o, {s, g}};
    case Permutation::gspo: break;
  }
  return {g, {s, p, o}};
}

bool belongs_to(RunsName name, const Quad& quad, const uint8_t* owners) {
  if (name.permutation == Permutation::gspo && quad.graph == TermId::none) return false;
  if (owners == nullptr || name.shard == replica_shard) return true;
  const bool is_by_object = name.permutation == Permutation::osp || name.permutation == Permutation::ops ||
                            (name.permutation == Permutation::pos && name.copy != Copy::with_subjects);
  return ShardId{owners[static_cast<uint64_t>(is_by_object ? quad.object : quad.subject)]} == name.shard;
}

RunsBuffer buffer_for(RunsName name, RowForm form) {
  const size_t with_graph = name.is_by_property() ? 2 : 3;
  return {form.width, form.has_graphs || name.permutation == Permutation::gspo ? with_graph : with_graph - 1};
}

/// Adds the key's rows as they are after its changes.
void add_changed_run(RunsBuffer& out, const Runs& before, std::span<const Change<KeyedRow>> changes) {
  const uint64_t key = changes.front().item.key;
  const std::optional<uint64_t> number = before.directory.find(key);
  uint64_t row = number ? before.offsets[*number] : 0;
  const uint64_t end = number ? before.offsets[*number + 1] : 0;
  for (const auto& [changed, is_added] : changes) {
    for (; row < end; ++row) {
      const RowColumns columns = out.row_of(before, row);
      if (columns >= changed.columns) break;
      out.add_row(columns);
    }
    if (is_added) {
      out.add_row(changed.columns);
    } else {
      ++row;
    }
  }
  for (; row < end; ++row) out.add_row(out.row_of(before, row));
  out.end_run(key);
}

std::vector<uint64_t> changed_keys(const RunsLayer& top) {
  std::vector<uint64_t> keys;
  for (const RunsLayer* layer = &top; layer->below != nullptr; layer = layer->below) {
    const auto newer = static_cast<ptrdiff_t>(keys.size());
    for (uint64_t number = 0; number < layer->changed.key_count; ++number) keys.push_back(layer->changed.keys[number]);
    std::inplace_merge(keys.begin(), keys.begin() + newer, keys.end());
  }
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

class PieceList {
 public:
  void add(const Runs& runs, uint64_t first_key, uint64_t end_key) {
    if (first_key == end_key) return;
    if (!pieces_.empty() && pieces_.back().runs == &runs && pieces_.back().end_key == first_key) {
      pieces_.back().end_key = end_key;
    } else {
      pieces_.push_back({&runs, first_key, end_key, rows_});
    }
    rows_ += runs.offsets[end_key] - runs.offsets[first_key];
  }
  const RunsPieces& finish() {
    pieces_.push_back({.rows_before = rows_});
    return view_ = {pieces_.data(), pieces_.size() - 1};
  }

 private:
  std::vector<RunsPiece> pieces_;
  uint64_t rows_ = 0;
  RunsPieces view_;
};

}  // namespace

std::shared_ptr<const RunsLayer> make_layer(RunsName name, RowForm form, std::span<const Change<Quad>> changes,
                                            const RunsLayer& below) {
  ChangeList<KeyedRow> rows;
  for (const auto& [quad, is_added] : changes) {
    if (belongs_to(name, quad, form.owners)) rows.push_back({keyed_row(name.permutation, quad), is_added});
  }
  if (name.permutation != Permutation::pso) std::ranges::sort(rows, {}, &Change<KeyedRow>::item);

  struct Arrays {
    RunsBuffer runs;
    KeyBuffer changed;
    RunsLayer layer;
  };
  const auto made = std::make_shared<Arrays>(Arrays{buffer_for(name, form)});
  for (auto first = rows.begin(); first != rows.end();) {
    const uint64_t key = first->item.key;
    const auto end = std::find_if(first, rows.end(), [key](const auto& row) { return row.item.key != key; });
    add_changed_run(made->runs, below.runs_for(key), {first, end});
    made->changed.add(key);
    first = end;
  }
  made->layer = {made->runs.finish(), made->changed.finish(), &below};
  return {made, &made->layer};
}

std::shared_ptr<const RunsPieces> make_pieces(const RunsLayer& top) {
  const RunsLayer* lowest = &top;
  while (lowest->below != nullptr) lowest = lowest->below;
  const Runs& stored = lowest->runs;
  const KeyDirectory& directory = stored.directory;

  const auto list = std::make_shared<PieceList>();
  uint64_t next_stored = 0;
  for (const uint64_t key : changed_keys(top)) {
    const std::optional<uint64_t> replaced = directory.find(key);
    const uint64_t place = replaced ? *replaced : directory.keys.lower_bound(next_stored, directory.key_count, key);
    list->add(stored, next_stored, place);
    next_stored = replaced ? place + 1 : place;
    const Runs& newest = top.runs_for(key);
    if (const std::optional<uint64_t> number = newest.directory.find(key)) list->add(newest, *number, *number + 1);
  }
  list->add(stored, next_stored, directory.key_count);
  return {list, &list->finish()};
}

std::shared_ptr<const Runs> merge_pieces(RunsName name, RowForm form, const RunsPieces& pieces) {
  struct Arrays {
    RunsBuffer buffer;
    Runs runs;
  };
  const auto made = std::make_shared<Arrays>(Arrays{buffer_for(name, form)});
  RunsBuffer& out = made->buffer;
  out.reserve(pieces.row_count());
  for (const RunsPiece& piece : std::span(pieces.pieces, pieces.count)) {
    // The copy stays in registers, as no store to the buffer can change it.
    const Runs runs = *piece.runs;
    uint64_t row = runs.offsets[piece.first_key];
    for (uint64_t number = piece.first_key; number < piece.end_key; ++number) {
      for (const uint64_t end = runs.offsets[number + 1]; row < end; ++row) out.add_row(out.row_of(runs, row));
      out.end_run(runs.directory.keys[number]);
    }
  }
  made->runs = out.finish();
  return {made, &made->runs};
}

}  // namespace asterism::storage
