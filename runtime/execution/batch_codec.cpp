#include "runtime/execution/batch_codec.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "runtime/transport/spare_messages.h"

namespace asterism {
namespace {

struct BatchHeader {
  uint64_t rows;
  uint64_t word_bytes;
};

size_t word_bytes(std::span<const uint64_t> words) {
  uint64_t bits = 0;
  for (const uint64_t word : words) bits |= word;
  return bits >> 32 == 0 ? 4 : 8;
}

template <class Visit>
void for_each_interned(const Batch& batch, const Channel& channel, Visit visit) {
  for (const uint32_t word : channel.computed) {
    for (size_t row = 0; row < batch.rows; ++row) {
      if (Value& value = batch.words[row * channel.width + word]; is_interned(value)) visit(value, word);
    }
  }
}

}  // namespace

uint64_t encoded_size(const Batch& batch, const Channel& channel) {
  const std::span<const uint64_t> words(batch.words.data(), batch.rows * channel.width);
  return words.size() * word_bytes(words) + batch.sets.size() * sizeof(uint32_t);
}

std::string encode_batch(const Batch& batch, const Channel& channel, const TermTable& terms) {
  const std::span<const uint64_t> words(batch.words.data(), batch.rows * channel.width);
  const BatchHeader header{batch.rows, word_bytes(words)};
  static_assert(sizeof header == 2 * sizeof(uint64_t));
  std::string bytes = spare_message(sizeof header + words.size() * header.word_bytes);
  std::memcpy(bytes.data(), &header, sizeof header);
  char* out = bytes.data() + sizeof header;
  if (header.word_bytes == 8) {
    std::memcpy(out, words.data(), words.size_bytes());
  } else {
    for (size_t i = 0; i < words.size(); ++i) {
      const auto narrow = static_cast<uint32_t>(words[i]);
      std::memcpy(out + 4 * i, &narrow, 4);
    }
  }
  append_bytes(bytes, batch.sets);
  for_each_interned(batch, channel, [&](Value value, uint32_t /*word*/) {
    std::string unused;
    append_bytes(bytes, Term::copy_of(batch.resolver(terms).resolve(value, unused)));
  });
  return bytes;
}

Batch decode_batch(std::string_view bytes, const Channel& channel, TermTable& terms, MemoryLease& memory) {
  const auto header = from_bytes<BatchHeader>(bytes);
  const size_t count = header.rows * channel.width;
  ByteReader rest(bytes.substr(sizeof header + count * header.word_bytes));
  Batch batch{Buffer(count, memory), header.rows, rest.read<std::vector<uint32_t>>()};
  const char* in = bytes.data() + sizeof header;
  if (header.word_bytes == 8) {
    std::memcpy(batch.words.data(), in, count * 8);
  } else {
    for (size_t i = 0; i < count; ++i) {
      uint32_t narrow = 0;
      std::memcpy(&narrow, in + 4 * i, 4);
      batch.words[i] = narrow;
    }
  }
  if (!channel.passing.empty()) batch.passing = std::make_unique<PassingTerms>(terms, memory);
  for_each_interned(batch, channel, [&](Value& value, uint32_t word) {
    const Term term = rest.read<Term>();
    const bool passes = std::ranges::find(channel.passing, word) != channel.passing.end();
    value = passes ? batch.passing->add(term.view()) : terms.intern(term.view());
  });
  return batch;
}

}  // namespace asterism
