#include <algorithm>
#include <array>

#include "index/load/statistics/shard_statistics.h"

namespace asterism::storage {
namespace {

/// Adds up, over all terms, the product of a term's triples on each pair of lines. The lines' keys are merged a
/// window of ids at a time, so a term costs only the square of the lines that it is on.
class JoinCounter {
 public:
  explicit JoinCounter(std::vector<Runs> lines)
      : lines_(std::move(lines)),
        cursors_(lines_.size()),
        uses_(window * lines_.size()),
        sizes_(lines_.size() * lines_.size()) {}

  std::vector<double> count(const StopSignal& stop) {
    for (uint64_t first = 0; first != UINT64_MAX;) {
      stop.check();
      first = gather(first);
      for (size_t term = 0; term < window; ++term) multiply(term);
    }
    for (size_t row = 0; row < lines_.size(); ++row) {
      for (size_t column = 0; column < row; ++column) size_at(column, row) = size_at(row, column);
    }
    return std::move(sizes_);
  }

 private:
  static constexpr size_t window = 128;

  struct Use {
    size_t line = 0;
    double triples = 0;
  };

  double& size_at(size_t row, size_t column) { return sizes_[row * lines_.size() + column]; }

  /// Returns the first id of the next window that has any.
  uint64_t gather(uint64_t first) {
    uint64_t next = UINT64_MAX;
    for (size_t line = 0; line < lines_.size(); ++line) {
      const Runs& runs = lines_[line];
      size_t key = cursors_[line];
      for (; key < runs.directory.key_count; ++key) {
        const uint64_t term = runs.directory.keys[key] - first;
        if (term >= window) {
          next = std::min(next, first + term);
          break;
        }
        const uint64_t triples = runs.offsets[key + 1] - runs.offsets[key];
        uses_[term * lines_.size() + use_counts_[term]++] = {line, static_cast<double>(triples)};
      }
      cursors_[line] = key;
    }
    return next;
  }

  void multiply(size_t term) {
    const Use* uses = uses_.data() + term * lines_.size();
    for (size_t row = 0; row < use_counts_[term]; ++row) {
      for (size_t column = 0; column <= row; ++column) {
        size_at(uses[row].line, uses[column].line) += uses[row].triples * uses[column].triples;
      }
    }
    use_counts_[term] = 0;
  }

  std::vector<Runs> lines_;
  std::vector<size_t> cursors_;
  std::vector<Use> uses_;
  std::array<uint32_t, window> use_counts_{};
  std::vector<double> sizes_;
};

}  // namespace

std::vector<double> count_joins(const MappedSide& subjects, const MappedSide& objects,
                                std::span<const uint64_t> properties, const StopSignal& stop) {
  std::vector<Runs> lines(2 * properties.size());
  for (size_t position = 0; position < properties.size(); ++position) {
    lines[join_line(position, End::subject)] = subjects.of_property(properties[position]);
    lines[join_line(position, End::object)] = objects.of_property(properties[position]);
  }
  return JoinCounter(std::move(lines)).count(stop);
}

}  // namespace asterism::storage
