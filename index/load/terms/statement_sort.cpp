#include "index/load/terms/statement_sort.h"

#include <bit>

#include "index/spill/row_sorter.h"

namespace asterism::storage {
namespace {

/// The id of each of the run's numbers, with 0 for the default graph.
std::vector<uint64_t> ids_of_run(const TermRun& run, const DictionaryLayout& dictionary) {
  std::vector<uint64_t> ids{0};
  uint64_t class_start = 1;
  for (size_t index = 0; index < term_class_count; ++index) {
    run.positions[index].for_each<uint64_t>([&](uint64_t position) { ids.push_back(class_start + position); });
    class_start += dictionary.classes[index].terms;
  }
  return ids;
}

template <class Row>
void push_run(const TermRun& run, const std::vector<uint64_t>& ids, RowSorter<Row>& sorter) {
  const size_t columns = run.graphs ? 4 : 3;
  run.statements.for_each_block([&](std::string_view block) {
    const auto numbers = elements_of<uint32_t>(block);
    for (size_t start = 0; start < numbers.size(); start += columns) {
      Row row{};
      for (size_t column = 0; column < row.size() && column < columns; ++column) {
        row[column] = static_cast<Row::value_type>(ids[numbers[start + column]]);
      }
      sorter.push(row);
    }
  });
}

void set_bit(std::vector<uint64_t>& words, uint64_t id) { words[id / 64] |= uint64_t{1} << (id % 64); }

}  // namespace

SortedRows sort_statements(std::vector<TermRun> runs, const DictionaryLayout& dictionary, RowShape shape,
                           Workspace& workspace) {
  uint64_t statements = 0;
  for (const TermRun& run : runs) statements += run.statement_count;
  SortedRows sorted{shape, Spool(workspace)};
  with_row_type(shape, [&]<class Row>(Row last) {
    RowSorter<Row> sorter(workspace, statements);
    for (TermRun& run : runs) {
      const TermRun taken = std::move(run);
      push_run(taken, ids_of_run(taken, dictionary), sorter);
    }
    std::vector<Row> distinct;
    sorter.drain([&](std::span<const Row> rows) {
      distinct.clear();
      for (const Row& row : rows) {
        if (row != last) distinct.push_back(row);
        last = row;
      }
      sorted.spool.append_records(bytes_of(distinct), sizeof(Row));
    });
  });
  return sorted;
}

TermRoles find_roles(const SortedRows& rows, uint64_t terms) {
  const size_t words = terms / 64 + 1;
  TermRoles roles{std::vector<uint64_t>(words), std::vector<uint64_t>(rows.shape.graphs ? words : 0)};
  std::vector<uint64_t> graphs(roles.default_graph_nodes.size());
  with_row_type(rows.shape, [&]<class Row>(Row) {
    rows.spool.for_each<Row>([&](const Row& row) {
      set_bit(roles.all_nodes, row[0]);
      set_bit(roles.all_nodes, row[2]);
      if constexpr (std::tuple_size_v<Row> == 4) {
        if (row[3] != 0) return set_bit(graphs, row[3]);
        set_bit(roles.default_graph_nodes, row[0]);
        set_bit(roles.default_graph_nodes, row[2]);
      }
    });
  });
  for (const uint64_t word : roles.all_nodes) roles.node_count += std::popcount(word);
  for (size_t word = 0; word < graphs.size(); ++word) {
    for (uint64_t bits = graphs[word]; bits != 0; bits &= bits - 1) {
      roles.named_graphs.push_back(word * 64 + std::countr_zero(bits));
    }
  }
  return roles;
}

}  // namespace asterism::storage
