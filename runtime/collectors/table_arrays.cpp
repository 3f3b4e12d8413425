#include "runtime/collectors/table_arrays.h"

#include <atomic>
#include <bit>

#include "runtime/collectors/gathering.h"
#include "runtime/collectors/partitions.h"

namespace asterism {
namespace {

constexpr size_t table_rows_per_thread = 50000;
constexpr size_t places_per_word = 32;

uint64_t rows_in(std::span<const Batch> batches) {
  uint64_t rows = 0;
  for (const Batch& batch : batches) rows += batch.rows;
  return rows;
}

class TableBuilder {
 public:
  TableBuilder(std::span<const Batch> batches, TableKeyRange keys, const CollectorContext& context, unsigned threads)
      : batches_(batches), keys_(keys), context_(context), threads_(threads), table_{.row_count = rows_in(batches)} {}

  TableArrays build() {
    number_keys();
    place_rows();
    return std::move(table_);
  }

 private:
  /// Calls `visit` with each row and the place of its key in the bitmap. Each thread takes the keys of its own words.
  template <class Visit>
  void for_each_key(Visit visit) {
    // Each part reads all rows, so more than a few gain nothing.
    const size_t parts = std::clamp<size_t>(table_.row_count / table_rows_per_thread, 1, std::min(threads_, 8U));
    context_.workforce.pool.for_each(parts, threads_, [&](size_t part) {
      const uint64_t begin = keys_.rank_words * part / parts * places_per_word;
      const uint64_t size = keys_.rank_words * (part + 1) / parts * places_per_word - begin;
      for_each_row_of(batches_, context_, [&, keys = keys_](const Value* row) {
        const uint64_t place = keys.place_of(row);
        if (place - begin < size) visit(row, place);
      });
    });
  }

  void number_keys() {
    table_.ranks = Buffer::zeros(keys_.rank_words + 1, context_.memory);
    uint64_t* const ranks = table_.ranks.data();
    for_each_key([ranks](const Value*, uint64_t place) {
      ranks[place / places_per_word] |= uint64_t{1} << (place % places_per_word);
    });
    uint64_t keys = 0;
    for (size_t i = 0; i < table_.ranks.size(); ++i) {
      const int count = std::popcount(ranks[i]);
      ranks[i] |= keys << 32;
      keys += count;
    }
    table_.key_count = keys;
  }

  void place_rows() {
    const uint64_t keys = table_.key_count;
    // Counts go two places on, so that after the sums and the placing each offset is where it belongs.
    table_.offsets = Buffer::zeros(keys / 2 + 2, context_.memory);
    auto* const offsets = table_.offsets.as<uint32_t>();
    const auto number = [ranks = table_.ranks.data()](uint64_t place) {
      const uint64_t word = ranks[place / places_per_word];
      return (word >> 32) + std::popcount(word & ((uint64_t{1} << (place % places_per_word)) - 1));
    };
    const size_t payload = context_.channel.width - 1;
    const size_t ahead = payload == 0 ? 1 : 2;
    if (keys == table_.row_count) {
      std::fill_n(offsets + ahead, keys, 1);
    } else {
      for_each_key([=](const Value*, uint64_t place) { ++offsets[number(place) + ahead]; });
    }
    for (uint64_t key = 1; key < keys + ahead; ++key) offsets[key] += offsets[key - 1];
    if (payload == 0) return;
    table_.rows = Buffer(table_.row_count * payload, context_.memory);
    for_each_key([=, rows = table_.rows.data()](const Value* row, uint64_t place) {
      Value* const to = rows + offsets[number(place) + 1]++ * payload;
      for (size_t i = 0; i < payload; ++i) to[i] = row[i + 1];
    });
  }

  const std::span<const Batch> batches_;
  const TableKeyRange keys_;
  const CollectorContext& context_;
  const unsigned threads_;
  TableArrays table_;
};

/// Each part has the keys of 2^`word_bits` words of the bitmap.
struct TableDivision {
  unsigned word_bits = 0;
  size_t parts = 0;

  size_t part_of(uint64_t place) const { return place / places_per_word >> word_bits; }
  uint64_t first_word(size_t part) const { return uint64_t{part} << word_bits; }
  TableKeyRange keys_of(size_t part, TableKeyRange all) const {
    return {all.shift, all.first_key + first_word(part) * places_per_word,
            std::min(first_word(part + 1), all.rank_words) - first_word(part)};
  }
};

TableDivision divide_table(uint64_t bytes, TableKeyRange keys, const CollectorContext& context) {
  constexpr uint64_t most_parts = 1024;
  // A part's rows and its arrays are in memory together, and ids fill their range unevenly.
  const uint64_t part_bytes = context.memory.budget().limit() / 16 / context.workforce.threads + 1;
  const uint64_t wanted = std::clamp<uint64_t>(bytes / part_bytes, 2, most_parts / 2);
  const auto word_bits = static_cast<unsigned>(std::bit_width(std::max<uint64_t>(1, keys.rank_words / wanted)) - 1);
  return {word_bits, ((keys.rank_words - 1) >> word_bits) + 1};
}

std::vector<Partitions::Part> divide_rows(std::vector<Batch> batches, TableKeyRange keys, TableDivision division,
                                          const CollectorContext& context) {
  Partitions partitions(division.parts, context.memory);
  const size_t width = context.channel.width;
  std::atomic<size_t> next_batch = 0;
  context.parallel_loop()(std::min<size_t>(context.workforce.threads, batches.size()), [&](size_t /*thread*/) {
    Partitions::Writer writer(partitions, context.workforce.threads);
    for (size_t index = next_batch++; index < batches.size(); index = next_batch++) {
      // Freeing each batch at once lets the parts take its place on the disk.
      const Batch batch = std::move(batches[index]);
      for_each_row_of({&batch, 1}, context, [&](const Value* row) {
        writer.add(division.part_of(keys.place_of(row)), storage::bytes_of(std::span(row, width)));
      });
    }
    writer.finish();
  });
  return partitions.take_parts();
}

TableArrays build_part(Partitions::Part part, TableKeyRange keys, const CollectorContext& context) {
  std::vector<Batch> batches;
  for (SpillBlock& stored : part) {
    const SpillBlock block = std::move(stored);
    const size_t words = block.size() / sizeof(Value);
    batches.push_back({read_words(block, 0, words, context.memory), words / context.channel.width});
  }
  return build_table(batches, keys, context, 1);
}

/// The part's last rank and last offset stand until the next part's first ones take their places.
void append_part(TableArrays& table, const TableArrays& part, uint64_t first_word, size_t payload) {
  const std::span ranks(part.ranks.data(), part.ranks.size());
  for (uint64_t& rank : ranks) rank += table.key_count << 32;
  const std::span offsets(part.offsets.as<uint32_t>(), part.key_count + 1);
  for (uint32_t& offset : offsets) offset += table.row_count;
  table.ranks.write(first_word * sizeof(uint64_t), std::as_bytes(ranks));
  table.offsets.write(table.key_count * sizeof(uint32_t), std::as_bytes(offsets));
  table.rows.write(table.row_count * payload * sizeof(Value),
                   std::as_bytes(std::span(part.rows.data(), part.rows.size())));
  table.key_count += part.key_count;
  table.row_count += part.row_count;
}

}  // namespace

TableArrays build_table(std::span<const Batch> batches, TableKeyRange keys, const CollectorContext& context,
                        unsigned threads) {
  return TableBuilder(batches, keys, context, threads).build();
}

TableArrays build_table_in_parts(std::vector<Batch> batches, TableKeyRange keys, const CollectorContext& context) {
  const uint64_t rows = rows_in(batches);
  const size_t payload = context.channel.width - 1;
  const TableDivision division = divide_table(TableArrays::bytes_for(rows, context.channel.width, keys), keys, context);
  std::vector<Partitions::Part> parts = divide_rows(std::move(batches), keys, division, context);

  // Every probe reads the bitmap, so that has the first claim to memory.
  const uint64_t most_keys = std::min(rows, keys.rank_words * places_per_word);
  TableArrays table{.ranks = Buffer(keys.rank_words + 1, context.memory, FillMark::lasting),
                    .offsets = Buffer(most_keys / 2 + 1, context.memory, FillMark::lasting),
                    .rows = Buffer(rows * payload, context.memory, FillMark::lasting)};
  const size_t threads = context.workforce.threads;
  for (size_t first = 0; first < parts.size(); first += threads) {
    std::vector<TableArrays> built(std::min(threads, parts.size() - first));
    context.parallel_loop()(built.size(), [&](size_t index) {
      built[index] = build_part(std::move(parts[first + index]), division.keys_of(first + index, keys), context);
    });
    for (size_t i = 0; i < built.size(); ++i) append_part(table, built[i], division.first_word(first + i), payload);
  }
  return table;
}

}  // namespace asterism
