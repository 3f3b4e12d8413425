#include "bench/driver/term_checksum.h"

#include <xxhash.h>

#include <string>
#include <string_view>

namespace asterism::bench {
namespace {

uint64_t hash_text(std::string_view text, uint64_t seed) {
  return XXH3_64bits_withSeed(text.data(), text.size(), seed);
}

uint64_t hash_term(const TermView& term, uint64_t seed) {
  const uint64_t text =
      hash_text(term.kind == TermKind::blank ? "" : term.text, seed + static_cast<uint8_t>(term.kind));
  return hash_text(term.language, hash_text(term.datatype, text));
}

}  // namespace

void TermChecksumSink::begin(const ResultHeader& header) {
  for (const std::string& name : header.columns) column_seeds_.push_back(hash_text(name, 0));
  if (copy_ != nullptr) copy_->begin(header);
}

void TermChecksumSink::add(const RowBlock& block) {
  std::string scratch;
  uint64_t sum = 0;
  for (size_t row = 0; row < block.rows; ++row) {
    uint64_t terms = 0;
    for (size_t column = 0; column < column_seeds_.size(); ++column) {
      const uint64_t cell = block.cells[row * block.stride + column];
      if (cell != 0) terms += hash_term(block.terms->resolve(cell, scratch), column_seeds_[column]);
    }
    // The row's sum is hashed again, or two rows could swap cells unnoticed.
    sum += XXH3_64bits(&terms, sizeof terms);
  }
  rows_ += block.rows;
  checksum_ += sum;
  if (copy_ != nullptr) copy_->add(block);
}

void TermChecksumSink::end() {
  if (copy_ != nullptr) copy_->end();
}

}  // namespace asterism::bench
