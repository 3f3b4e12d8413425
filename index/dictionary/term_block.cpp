#include "index/dictionary/term_block.h"

namespace asterism::storage {

void TermBlockWriter::add(std::string_view spelling) {
  const size_t shared = count_ == 0 ? 0 : shared_length({suffixes_.data(), numbers_[1]}, spelling);
  suffixes_.append(spelling.substr(shared));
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
