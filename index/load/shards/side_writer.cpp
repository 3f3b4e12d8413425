#include "index/load/shards/side_writer.h"

#include <algorithm>
#include <array>
#include <optional>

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
    layout.then_property = write_by_key({key, 1, other, 3});
    layout.then_other_end = layout.then_property;
    layout.then_other_end.columns = write_columns({key, other, 1, 3});
    write_by_property({1, key, other, 3}, layout);
    layout.by_graph = write_by_graph(end == End::subject);
    layout.file = file_.finish();
    return layout;
  }

 private:
  using Id = Row::value_type;
  using Batch = std::span<const Row>;
  static constexpr size_t columns = std::tuple_size_v<Row>;
  static constexpr size_t graph_column = 3;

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

  RunsLayout write_by_key(const ColumnOrder& order, std::optional<uint64_t> row_count = std::nullopt) {
    ColumnsWriter<Row> values(file_, 1, row_count.value_or(rows_.count()));
    KeysWriter<Id> keys(workspace_);
    scan(order, [&](Batch batch) {
      values.add(batch);
      for (const Row& row : batch) keys.add_row(row[0]);
    });
    return keys.finish(file_, values.extents());
  }

  std::vector<Extent> write_columns(const ColumnOrder& order) {
    ColumnsWriter<Row> values(file_, 1, rows_.count());
    scan(order, [&](Batch batch) { values.add(batch); });
    return values.extents();
  }

  void write_by_property(const ColumnOrder& order, SideLayout& layout) {
    ColumnsWriter<Row> values(file_, 2, rows_.count());
    KeysWriter<Id> keys(workspace_);
    std::vector<Id> properties;
    std::vector<PropertyStart> starts;
    scan(order, [&](Batch batch) {
      values.add(batch);
      for (const Row& row : batch) {
        if (properties.empty() || properties.back() != row[0]) {
          properties.push_back(row[0]);
          starts.push_back(keys.close_directory());
        }
        keys.add_row(row[1]);
      }
    });
    starts.push_back(keys.close_directory());
    layout.by_property = keys.finish(file_, values.extents());
    layout.properties = file_.add(bytes_of(properties));
    layout.property_ranks = file_.add(bytes_of(build_ranks<Id>(properties)));
    layout.property_starts = file_.add(bytes_of(starts));
  }

  RunsLayout write_by_graph(bool wanted) {
    if constexpr (columns > graph_column) {
      if (wanted) {
        uint64_t named = 0;
        rows_.spool.template for_each<Row>([&](const Row& row) { named += row[graph_column] != 0 ? 1 : 0; });
        return write_by_key({graph_column, 0, 1, 2}, named);
      }
    }
    return KeysWriter<Id>(workspace_).finish(file_, {});
  }

  const SortedRows& rows_;
  Workspace& workspace_;
  ArrayFileWriter file_;
};

}  // namespace

SideLayout write_side(const std::filesystem::path& shard_folder, End end, const SortedRows& rows,
                      Workspace& workspace) {
  return with_row_type(rows.shape, [&]<class Row>(Row) {
    return SideWriter<Row>(shard_folder / side_name(end), rows, workspace).write(end);
  });
}

}  // namespace asterism::storage
