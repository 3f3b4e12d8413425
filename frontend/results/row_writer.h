#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "frontend/results/cell_encoder.h"
#include "frontend/results/row_encoder.h"
#include "frontend/results/shared_output.h"
#include "frontend/results/turns.h"

namespace asterism {

/// Writes rows in one of the formats of dialects.h. Each thread that adds rows encodes them in a workspace of its own.
template <class Dialect>
class RowWriter final : public EncodedRowSink, public RowEncoder {
 public:
  /// The encoding is that of the dialect.
  RowWriter(Dialect dialect, RowEncoding encoding, std::function<void(std::string_view)> write)
      : dialect_(std::move(dialect)), encoding_(std::move(encoding)), output_(std::move(write)) {
    for (const std::string& column : encoding_.columns) labels_.push_back(Dialect::label(column));
  }

  void begin(const ResultHeader& /*header*/) override {
    output_.start(dialect_.head(encoding_.columns), Dialect::row_separator.size());
  }

  std::optional<RowEncoding> encoding() const override { return encoding_; }
  void add_encoded(std::string_view piece, uint64_t /*rows*/) override { output_.add(piece); }
  void encode(const RowBlock& block, const std::function<void(std::string_view)>& take) override {
    write(block, [&](Text& text, bool /*is_last*/) {
      if (text.size() != 0) take(text.take());
    });
  }

  void add(const RowBlock& block) override {
    if (block.in_parallel == nullptr) {
      return write(block, [&](Text& text, bool /*is_last*/) { output_.add(text.take()); });
    }
    const size_t part_rows = std::max<size_t>(1, part_cells / block.stride);
    Turns turns;
    (*block.in_parallel)((block.rows + part_rows - 1) / part_rows, [&](size_t /*index*/) {
      turns.take([&](size_t part) {
        const size_t first = part * part_rows;
        const RowBlock rows{block.cells + first * block.stride, std::min(part_rows, block.rows - first), block.stride,
                            block.terms};
        write(rows, [&](Text& text, bool is_last) {
          if (!is_last && !turns.is_at(part) && text.size() < most_text_ahead) return;
          turns.await(part);
          output_.add(text.take());
        });
      });
    });
  }

  void end() override { output_.finish(Dialect::tail); }
  bool keeps_cells() const override { return false; }

 private:
  /// Small enough to be still in the core's cache when it is written.
  static constexpr size_t piece_size = size_t{128} << 10;
  static constexpr size_t part_cells = 4096;
  /// How much a thread encodes before its turn.
  static constexpr size_t most_text_ahead = size_t{2} << 20;
  /// Of one node object. It bounds the search among them.
  static constexpr size_t most_keys = 64;

  struct Workspace {
    explicit Workspace(const Dialect& dialect) : cells(dialect) {}

    std::thread::id last_user;
    CellEncoder<Dialect> cells;
    std::string buffer;
    std::vector<uint64_t> keys;  ///< The predicates of the last node object of JSON-LD.
  };

  /// Appends to a buffer through pointers that stay in registers, which those of a std::string do not.
  class Text {
   public:
    explicit Text(std::string& buffer) : buffer_(buffer), at_(buffer.data()), end_(at_ + buffer.size()) {}

    [[gnu::always_inline]] void append(std::string_view bytes) {
      if (bytes.empty()) return;
      make_room(bytes.size());
      std::memcpy(at_, bytes.data(), bytes.size());
      at_ += bytes.size();
    }
    [[gnu::always_inline]] void append(const CellCache::Entry& entry) {
      make_room(sizeof entry);
      std::memcpy(at_, &entry, sizeof entry);
      at_ += entry.size;
    }
    void drop(size_t size) { at_ -= size; }
    size_t size() const { return at_ - buffer_.data(); }
    std::string_view take() { return {buffer_.data(), std::exchange(at_, buffer_.data())}; }

   private:
    [[gnu::always_inline]] void make_room(size_t bytes) {
      if (static_cast<size_t>(end_ - at_) >= bytes) [[likely]] {
        return;
      }
      const size_t used = size();
      buffer_.resize(used + bytes + std::clamp<size_t>(used, 1024, piece_size));
      at_ = buffer_.data() + used;
      end_ = buffer_.data() + buffer_.size();
    }

    std::string& buffer_;
    char* at_;
    char* end_;
  };

  /// Calls `offer` with the text whenever that has a piece's size, and at the end.
  template <class Offer>
  void write(const RowBlock& block, Offer offer) {
    std::unique_ptr<Workspace> workspace = borrow_workspace();
    Text text(workspace->buffer);
    const size_t prepared_columns = std::min(labels_.size(), CellEncoder<Dialect>::group_cells);
    const size_t group_rows = CellEncoder<Dialect>::group_cells / std::max<size_t>(prepared_columns, 1);
    for (size_t row = 0; row < block.rows;) {
      const size_t rows = std::min(group_rows, block.rows - row);
      workspace->cells.prepare({block.cells + row * block.stride, rows, block.stride, block.terms}, prepared_columns);
      for (const size_t end = row + rows; row < end; ++row) {
        if constexpr (Dialect::writes_node_objects) {
          append_to_node_object(text, block, row, *workspace);
        } else {
          append_row(text, block, row, *workspace);
        }
        if (text.size() >= piece_size) offer(text, false);
      }
    }
    offer(text, true);
    const std::lock_guard lock(pool_mutex_);
    pool_.push_back(std::move(workspace));
  }

  /// Prefers the one that this thread had before, whose cache is in its core.
  std::unique_ptr<Workspace> borrow_workspace() {
    const std::thread::id self = std::this_thread::get_id();
    const std::lock_guard lock(pool_mutex_);
    if (pool_.empty()) pool_.push_back(std::make_unique<Workspace>(dialect_));
    const auto own = std::ranges::find_if(pool_, [&](const auto& workspace) { return workspace->last_user == self; });
    if (own != pool_.end()) std::swap(*own, pool_.back());
    std::unique_ptr<Workspace> workspace = std::move(pool_.back());
    pool_.pop_back();
    workspace->last_user = self;
    return workspace;
  }

  [[gnu::always_inline]] void append_row(Text& text, const RowBlock& block, size_t row, Workspace& workspace) const {
    const uint64_t* const cells = block.cells + row * block.stride;
    size_t column = 0;
    text.append(Dialect::row_separator);
    text.append(Dialect::row_start);
    if constexpr (Dialect::groups_subjects) {
      if (text.size() != 0 && cells[0] == *(cells - block.stride)) {
        text.drop(Dialect::row_end.size());
        text.append(Dialect::group_separator);
        column = 1;
      }
    }
    bool is_first = true;
    for (const size_t columns = labels_.size(); column < columns; ++column) {
      const uint64_t cell = cells[column];
      if (Dialect::labels_cells && cell == 0) continue;
      if (!std::exchange(is_first, false)) text.append(Dialect::separator);
      if constexpr (Dialect::labels_cells) text.append(labels_[column]);
      if (cell == 0) continue;
      if (const CellCache::Entry* const known = workspace.cells.find(cell)) {
        text.append(*known);
      } else {
        text.append(workspace.cells.encode(cell, *block.terms));
      }
    }
    text.append(Dialect::row_end);
  }

  /// A key may not stand twice in an object, so a predicate that comes back after another starts a new one.
  static void append_to_node_object(Text& text, const RowBlock& block, size_t row, Workspace& workspace) {
    const auto encoded = [&](uint64_t cell) {
      const CellCache::Entry* const known = workspace.cells.find(cell);
      return known != nullptr ? std::string_view(known->bytes.data(), known->size)
                              : workspace.cells.encode(cell, *block.terms);
    };
    const uint64_t* const cells = block.cells + row * block.stride;
    const uint64_t subject = cells[0], predicate = cells[1];
    std::vector<uint64_t>& keys = workspace.keys;
    const bool has_same_subject = text.size() != 0 && subject == *(cells - block.stride);
    if (has_same_subject && predicate == keys.back()) {
      text.drop(Dialect::row_end.size());
      text.append(",");
    } else {
      if (has_same_subject && keys.size() < most_keys && std::ranges::find(keys, predicate) == keys.end()) {
        text.drop(1);  // The closing brace.
      } else {
        keys.clear();
        text.append(Dialect::row_separator);
        text.append(Dialect::row_start);
        text.append(encoded(subject));
      }
      keys.push_back(predicate);
      text.append(",");
      text.append(encoded(predicate));
      text.append(":[");
    }
    const std::string_view object = encoded(cells[2]);
    const bool is_reference = object.starts_with('"');
    if (is_reference) text.append(R"({"@id":)");
    text.append(object);
    if (is_reference) text.append("}");
    text.append(Dialect::row_end);
  }

  const Dialect dialect_;
  const RowEncoding encoding_;
  std::vector<std::string> labels_;
  SharedOutput output_;
  std::mutex pool_mutex_;
  std::vector<std::unique_ptr<Workspace>> pool_;
};

}  // namespace asterism
