#include "index/changes/layering.h"

#include <algorithm>

#include <map>
#include <ranges>
#include "index/changes/made_once.h"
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
  const auto columns_at = [&](uint64_t at) { return RowColumns{before.at(0, at), before.at(1, at), before.at(2, at)}; };
  for (const auto& [changed, is_added] : changes) {
    const auto rest = std::views::iota(row, end);
    const uint64_t place = row + (std::ranges::lower_bound(rest, changed.columns, {}, columns_at) - rest.begin());
    out.add_rows(before, row, place);
    if (is_added) out.add_row(changed.columns);
    row = is_added ? place : place + 1;
  }
  out.add_rows(before, row, end);
  out.end_run(key);
}

/// A Runs with the buffer that it reads.
struct BufferedRuns {
  RunsBuffer buffer;
  Runs runs;
};

std::shared_ptr<const Runs> finished(RunsBuffer buffer) {
  const auto made = std::make_shared<BufferedRuns>(BufferedRuns{std::move(buffer)});
  made->runs = made->buffer.finish();
  return {made, &made->runs};
}

/// A hub changes with nearly every update, and few queries read it.
class DeferredRuns final : public LongRuns {
 public:
  DeferredRuns(RunsName name, RowForm form, const RunsLayer& below) : name_(name), form_(form), below_(below) {}

  /// Takes one key's changes if its run is long.
  bool take(std::span<const Change<KeyedRow>> changes) {
    constexpr uint64_t longest_copied_at_once = 64;
    const uint64_t key = changes.front().item.key;
    if (const RunsLayer& holder = below_.layer_for(key); !holder.has_long_run(key)) {
      const std::optional<uint64_t> number = holder.runs.directory.find(key);
      if (!number || holder.runs.offsets[*number + 1] - holder.runs.offsets[*number] <= longest_copied_at_once)
        return false;
    }
    changes_[key].assign(changes.begin(), changes.end());
    return true;
  }

  bool has(uint64_t key) const override { return changes_.contains(key); }
  const Runs& of(uint64_t key) const override {
    return made_.get(key, [&] {
      RunsBuffer buffer = buffer_for(name_, form_);
      add_changed_run(buffer, below_.runs_for(key), changes_.at(key));
      return finished(std::move(buffer));
    });
  }

 private:
  RunsName name_;
  RowForm form_;
  const RunsLayer& below_;
  std::map<uint64_t, ChangeList<KeyedRow>> changes_;
  MadeOnce<uint64_t, Runs> made_;
};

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
    Arrays(RunsName named, RowForm formed, const RunsLayer& lower)
        : runs(buffer_for(named, formed)), long_runs(named, formed, lower) {}

    RunsBuffer runs;
    DeferredRuns long_runs;
    KeyBuffer changed;
    RunsLayer layer;
  };
  const auto made = std::make_shared<Arrays>(name, form, below);
  for (auto first = rows.begin(); first != rows.end();) {
    const uint64_t key = first->item.key;
    const auto end = std::find_if(first, rows.end(), [key](const auto& row) { return row.item.key != key; });
    if (!made->long_runs.take({first, end})) add_changed_run(made->runs, below.runs_for(key), {first, end});
    made->changed.add(key);
    first = end;
  }
  made->layer = {made->runs.finish(), made->changed.finish(), &below, &made->long_runs};
  return {made, &made->layer};
}

std::shared_ptr<const RunsPieces> make_pieces(const RunsLayer& top) {
  const Runs& stored = top.lowest().runs;
  const KeyDirectory& directory = stored.directory;

  const auto list = std::make_shared<PieceList>();
  uint64_t next_stored = 0;
  for (const uint64_t key : top.changed_keys()) {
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
  RunsBuffer out = buffer_for(name, form);
  out.reserve(pieces.row_count());
  for (const RunsPiece& piece : std::span(pieces.pieces, pieces.count))
    out.add_runs(*piece.runs, piece.first_key, piece.end_key);
  return finished(std::move(out));
}

}  // namespace asterism::storage
