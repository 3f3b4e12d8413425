#include "index/layout/symbol_code.h"

#include <algorithm>
#include <unordered_map>

#include "index/packed_array.h"

namespace asterism::storage {
namespace {

constexpr unsigned number_bits = 12;
constexpr uint64_t longest_symbol = 7;
constexpr unsigned search_bits = 14;
static_assert(symbol_count == size_t{1} << number_bits);

uint64_t length_of(uint64_t symbol) { return symbol >> 56; }
uint64_t first_bytes(uint64_t text, uint64_t count) { return text & ((uint64_t{1} << (8 * count)) - 1); }
uint64_t symbol_of(uint64_t text, uint64_t length) { return first_bytes(text, length) | length << 56; }

uint64_t search_slot(uint64_t text, uint64_t bytes) {
  return first_bytes(text, bytes) * 0x9e3779b97f4a7c15 >> (64 - search_bits);
}

uint64_t joined_symbols(uint64_t first, uint64_t second) {
  const uint64_t length = length_of(first);
  return symbol_of(first_bytes(first, length) | second << (8 * length),
                   std::min(longest_symbol, length + length_of(second)));
}

}  // namespace

std::string_view decode_symbols(std::string_view coded, const uint64_t* symbols, std::string& scratch) {
  uint32_t size = 0;
  std::memcpy(&size, &coded.front(), sizeof size);
  // Each symbol is written as a whole word, and there may be one too many.
  if (scratch.size() < size + 2 * sizeof(uint64_t)) scratch.resize(size + 2 * sizeof(uint64_t));
  char* out = scratch.data();
  for (const char* in = coded.data() + sizeof size; in < coded.data() + coded.size(); in += 3) {
    uint32_t numbers = 0;
    std::memcpy(&numbers, in, sizeof numbers);
    const uint64_t first = symbols[numbers % symbol_count];
    const uint64_t second = symbols[(numbers >> number_bits) % symbol_count];
    std::memcpy(out, &first, sizeof first);
    out += length_of(first);
    std::memcpy(out, &second, sizeof second);
    out += length_of(second);
  }
  return {scratch.data(), size};
}

SymbolEncoder::SymbolEncoder(std::span<const std::string> sample) {
  // Symbols can double in length with each generation, and need a few more to settle.
  constexpr int generations = 5;
  reset();
  for (int generation = 0; generation < generations; ++generation) {
    const std::vector<uint64_t> best = candidates(sample);
    reset();
    for (const uint64_t symbol : best) add(symbol);
  }
  symbols_.resize(symbol_count, symbols_.front());
}

void SymbolEncoder::reset() {
  symbols_.clear();
  for (uint64_t byte = 0; byte <= UINT8_MAX; ++byte) symbols_.push_back(symbol_of(byte, 1));
  by_two_bytes_.resize(UINT16_MAX + 1);
  for (size_t bytes = 0; bytes <= UINT16_MAX; ++bytes) by_two_bytes_[bytes] = bytes & UINT8_MAX;
  for (auto* table : {&by_three_bytes_, &by_four_bytes_, &by_six_bytes_}) table->assign(size_t{1} << search_bits, 0);
}

void SymbolEncoder::add(uint64_t symbol) {
  const uint64_t length = length_of(symbol);
  if (length == 1 || symbols_.size() == symbol_count) return;
  uint16_t& place = length == 2   ? by_two_bytes_[first_bytes(symbol, 2)]
                    : length == 3 ? by_three_bytes_[search_slot(symbol, 3)]
                    : length < 6  ? by_four_bytes_[search_slot(symbol, 4)]
                                  : by_six_bytes_[search_slot(symbol, 6)];
  if (place > UINT8_MAX) return;
  place = static_cast<uint16_t>(symbols_.size());
  symbols_.push_back(symbol);
}

uint16_t SymbolEncoder::longest_match(uint64_t text) const {
  uint16_t best = by_two_bytes_[first_bytes(text, 2)];
  for (const uint16_t number : {by_three_bytes_[search_slot(text, 3)], by_four_bytes_[search_slot(text, 4)],
                                by_six_bytes_[search_slot(text, 6)]}) {
    const uint64_t symbol = symbols_[number];
    const bool matches = (symbol ^ text) << (64 - 8 * length_of(symbol)) == 0;
    // Which length matches cannot be predicted, so the choice takes no branch.
    best ^= (best ^ number) & -static_cast<uint16_t>(matches);
  }
  return best;
}

template <class Visit>
void SymbolEncoder::split(std::string_view text, const Visit& visit) const {
  const auto* next = reinterpret_cast<const uint8_t*>(text.data());
  const uint8_t* const end = next + text.size();
  while (end - next >= static_cast<ptrdiff_t>(sizeof(uint64_t))) {
    const uint16_t number = longest_match(unaligned_word(next));
    visit(number);
    next += length_of(symbols_[number]);
  }
  while (next != end) {
    uint64_t rest = 0;
    std::memcpy(&rest, next, end - next);
    uint16_t number = longest_match(rest);
    if (length_of(symbols_[number]) > static_cast<uint64_t>(end - next)) number = *next;
    visit(number);
    next += length_of(symbols_[number]);
  }
}

std::vector<uint64_t> SymbolEncoder::candidates(std::span<const std::string> sample) const {
  std::vector<uint32_t> singles(symbol_count);
  std::vector<uint32_t> pairs;
  for (const std::string& text : sample) {
    uint32_t last = symbol_count;
    split(text, [&](uint16_t number) {
      ++singles[number];
      if (last != symbol_count) pairs.push_back(last << number_bits | number);
      last = number;
    });
  }
  std::ranges::sort(pairs);

  std::unordered_map<uint64_t, uint64_t> covered;
  const auto count = [&](uint64_t symbol, uint64_t times) {
    // What the sample has once or twice is chance.
    if (times > 2) covered[symbol] += times * length_of(symbol);
  };
  for (size_t number = 0; number < symbols_.size(); ++number) count(symbols_[number], singles[number]);
  for (auto pair = pairs.begin(); pair != pairs.end();) {
    const auto next = std::find_if(pair, pairs.end(), [&](uint32_t other) { return other != *pair; });
    const uint64_t first = symbols_[*pair >> number_bits];
    if (length_of(first) < longest_symbol) count(joined_symbols(first, symbols_[*pair % symbol_count]), next - pair);
    pair = next;
  }
  std::vector<std::pair<uint64_t, uint64_t>> ranked(covered.begin(), covered.end());
  std::ranges::sort(ranked, {}, [](const auto& entry) { return std::pair(~entry.second, entry.first); });
  std::vector<uint64_t> symbols;
  symbols.reserve(ranked.size());
  for (const auto& [symbol, bytes] : ranked) symbols.push_back(symbol);
  return symbols;
}

void SymbolEncoder::encode(std::string_view text, std::string& coded) const {
  const auto size = static_cast<uint32_t>(text.size());
  coded.resize(sizeof size + text.size() * 3 / 2 + 2 * sizeof(uint32_t));
  std::memcpy(coded.data(), &size, sizeof size);
  char* const out = coded.data() + sizeof size;
  size_t count = 0;
  uint32_t pair = 0;
  split(text, [&](uint16_t number) {
    pair = count % 2 == 0 ? number : pair | uint32_t{number} << number_bits;
    std::memcpy(out + count / 2 * 3, &pair, sizeof pair);
    ++count;
  });
  coded.resize(sizeof size + (count + 1) / 2 * 3);
}

}  // namespace asterism::storage
