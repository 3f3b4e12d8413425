#include "index/spill/row_sorter.h"

#include "index/radix_sort.h"
#include "index/spill/merge.h"

namespace asterism::storage {
namespace {

constexpr size_t batch_rows = 16 << 10;

template <class Row>
class RowCursor {
 public:
  explicit RowCursor(const Spool& run) : reader_(run) {}

  bool advance() {
    if (++position_ < rows_.size()) return true;
    rows_ = elements_of<Row>(reader_.next_block());
    position_ = 0;
    return !rows_.empty();
  }
  const Row& row() const { return rows_[position_]; }

 private:
  SpoolReader reader_;
  std::span<const Row> rows_;
  size_t position_ = 0;
};

}  // namespace

template <class Row>
void RowSorter<Row>::sort_rows() {
  const PageArray<Row> spare(count_);
  RadixSort<Row>(std::bind_front(&Workspace::parallel_for, &workspace_)).sort(rows_.data(), spare.data(), count_);
}

template <class Row>
void RowSorter<Row>::spill_run() {
  sort_rows();
  runs_.emplace_back(workspace_).append_records(bytes_of(std::span(rows_.data(), count_)), sizeof(Row));
  runs_.back().close_block();
  count_ = 0;
}

template <class Row>
void RowSorter<Row>::drain(const std::function<void(std::span<const Row>)>& consume) {
  if (runs_.empty()) {
    sort_rows();
    for (size_t begin = 0; begin < count_; begin += batch_rows) {
      workspace_.stop().check();
      consume({rows_.data() + begin, std::min(batch_rows, count_ - begin)});
    }
    rows_ = PageArray<Row>();
    return;
  }
  spill_run();
  rows_ = PageArray<Row>();
  std::vector<RowCursor<Row>> cursors(runs_.begin(), runs_.end());
  std::vector<Row> batch;
  merge_runs(
      cursors, [](const auto& left, const auto& right) { return row_less(left.row(), right.row()); },
      [&](const RowCursor<Row>& cursor) {
        if (batch.size() == batch_rows) {
          consume(batch);
          batch.clear();
        }
        batch.push_back(cursor.row());
      });
  consume(batch);
  runs_.clear();
}

template class RowSorter<std::array<uint32_t, 3>>;
template class RowSorter<std::array<uint32_t, 4>>;
template class RowSorter<std::array<uint64_t, 3>>;
template class RowSorter<std::array<uint64_t, 4>>;

}  // namespace asterism::storage
