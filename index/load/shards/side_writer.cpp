#include "index/load/shards/side_writer.h"

#include <algorithm>
#include <array>
#include <optional>

#include "index/load/shards/run_order.h"
#include "index/load/shards/runs_writer.h"
#include "index/spill/row_sorter.h"

namespace asterism::storage {
namespace {

/// For each place of a permutation's rows, the column of S, P, O and G that it takes.
using ColumnOrder = std::array<size_t, 4>;

template <class Row>
class SideWriter {
 public:
  SideWriter(const std::filesystem::path& path, const SortedRows& rows, Workspace& workspace)
      : rows_(rows), workspace_(workspace), file_(path, workspace) {}

  SideLayout write(End end) {
    const size_t key = end == End::subject ? 0 : 2;
    const size_t other = 2 - key;
    SideLayout layout{.triples = rows_.count()};
    write_by_property({1, key, other, 3}, layout);
    layout.then_property = write_by_key({key, 1, other, 3});
    layout.then_other_end = reordered(layout.then_property);
    const bool has_graphs = columns > graph_column && end == End::subject;
    layout.by_graph = has_graphs ? write_by_key({graph_column, 0, 1, 2}) : write_no_rows();
    layout.file = file_.finish();
    return layout;
  }

  SideLayout write_only_by_property(End end) {
    const size_t key = end == End::subject ? 0 : 2;
    SideLayout layout{.triples = rows_.count()};
    write_by_property({1, key, 2 - key, 3}, layout);
    layout.then_property = layout.then_other_end = layout.by_graph = write_no_rows();
    layout.file = file_.finish();
    return layout;
  }

 private:
  using Id = Row::value_type;
  using Batch = std::span<const Row>;
  static constexpr size_t columns = std::tuple_size_v<Row>;
  static constexpr size_t graph_column = 3;

  RunsLayout write_no_rows() { return RunsWriter<Id>(0, workspace_).finish(file_, {}); }

  /// An order that starts with G leaves out the default graph.
  void scan(const ColumnOrder& order, const std::function<void(Batch)>& consume) {
    if (std::ranges::is_sorted(order)) {
      return rows_.spool.for_each_block([&](std::string_view block) { consume(elements_of<Row>(block)); });
    }
    RowSorter<Row> sorter(workspace_, rows_.count());
    rows_.spool.template for_each<Row>([&](const Row& row) {
      Row permuted;
      for (size_t place = 0; place < columns; ++place) permuted[place] = row[order[place]];
      if (permuted[0] != 0) sorter.push(permuted);
    });
    sorter.drain(consume);
  }

  /// These serve only variable properties, so their columns are packed to the bit.
  RunsLayout write_by_key(const ColumnOrder& order) {
    const size_t property_place = std::ranges::find(order, 1) - order.begin();
    const std::vector<uint64_t> ranks = build_ranks<Id>(properties_);
    const PackedVector ids = PackedVector::of(properties_);
    const auto positions = KeyDirectory::of(ids.view(), properties_.size(), ranks.data());
    RunsWriter<Id> runs(columns - 1, workspace_);
    scan(order, [&](Batch batch) {
      for (Row row : batch) {
        row[property_place] = static_cast<Id>(*positions.find(row[property_place]));
        runs.add(row);
      }
    });
    RunsLayout layout = runs.finish(file_, {.whole_bytes = false});
    layout.property_column = property_place - 1;
    return layout;
  }

  /// SOP from SPO, or OSP from OPS.
  RunsLayout reordered(RunsLayout layout) {
    const std::unique_ptr<MappedFile> written = file_.map();
    const PackedArray offsets = written->packed(layout.offsets);
    ArrayPacker<Id> rows(workspace_);
    RunOrder<Id> order(written->packed(layout.columns[0]), written->packed(layout.columns[1]), rows);
    for (uint64_t key = 0; key < layout.directory.keys.encoding.count; ++key) {
      workspace_.stop().check();
      order.add_run(offsets[key], offsets[key + 1], workspace_.stop());
    }
    layout.order = rows.finish(file_, {.whole_bytes = false, .may_slope = true});
    std::swap(layout.columns[0], layout.columns[1]);
    layout.property_column = 1;
    return layout;
  }

  void write_by_property(const ColumnOrder& order, SideLayout& layout) {
    RunsWriter<Id> runs(columns - 2, workspace_);
    Spool table(workspace_);
    const auto finish_property = [&] {
      if (properties_.empty()) return;
      RunsLayout own = runs.finish(file_, {});
      own.columns.resize(2);
      table.push(PropertyArrays{own.directory, own.offsets, own.columns[0], own.columns[1]});
    };
    scan(order, [&](Batch batch) {
      for (const Row& row : batch) {
        if (properties_.empty() || properties_.back() != row[0]) {
          finish_property();
          properties_.push_back(row[0]);
        }
        runs.add(std::span(row).subspan(1));
      }
    });
    finish_property();
    layout.by_property = file_.add(table);
    layout.properties = write_directory(properties_, file_);
  }

  const SortedRows& rows_;
  Workspace& workspace_;
  ArrayFileWriter file_;
  std::vector<Id> properties_;
};

}  // namespace

SideLayout write_side(const std::filesystem::path& shard_folder, End end, const SortedRows& rows,
                      Workspace& workspace) {
  return with_row_type(rows.shape, [&]<class Row>(Row) {
    return SideWriter<Row>(shard_folder / side_name(end), rows, workspace).write(end);
  });
}

SideLayout write_side_by_property(const std::filesystem::path& file, End end, const SortedRows& rows,
                                  Workspace& workspace) {
  return with_row_type(
      rows.shape, [&]<class Row>(Row) { return SideWriter<Row>(file, rows, workspace).write_only_by_property(end); });
}

}  // namespace asterism::storage
