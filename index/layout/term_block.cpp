#include "index/layout/term_block.h"

namespace asterism::storage {

size_t TermBlockWriter::add(std::string_view spelling) {
  const bool can_share = count_ != 0 && numbers_[0] != coded_share;
  const size_t shared = can_share ? shared_length({suffixes_.data(), numbers_[1]}, spelling) : 0;
  add_suffix(shared, spelling.substr(shared));
  return spelling.size() - shared;
}

void TermBlockWriter::add_coded(std::string_view coded) { add_suffix(coded_share, coded); }

void TermBlockWriter::add_suffix(uint64_t shared, std::string_view suffix) {
  suffixes_.append(suffix);
  numbers_[2 * count_] = shared;
  numbers_[2 * count_ + 1] = suffixes_.size();
  ++count_;
}

std::string TermBlockWriter::finish() {
  const size_t largest = suffixes_.size();
  const size_t size = largest <= UINT8_MAX ? 1 : largest <= UINT16_MAX ? 2 : largest <= UINT32_MAX ? 4 : 8;
  std::string block(1 + numbers_.size() * size + suffixes_.size(), static_cast<char>(size));
  char* out = block.data() + 1;
  for (const uint64_t number : numbers_) out = std::copy_n(reinterpret_cast<const char*>(&number), size, out);
  std::ranges::copy(suffixes_, out);
  numbers_ = {};
  suffixes_.clear();
  count_ = 0;
  return block;
}

}  // namespace asterism::storage
