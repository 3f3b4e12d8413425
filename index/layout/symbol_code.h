#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Long spellings are coded with one table of symbols for the whole dictionary, so that each decodes on its own.
//
// A symbol is a word with one to seven bytes of text, and their number in its top byte. The first 256 are the single
// bytes, so no text needs an escape. A coded text is its size in four bytes, and then the symbols' numbers, two in
// three bytes. An odd one is followed by a 0.
namespace asterism::storage {

inline constexpr size_t symbol_count = 4096;

/// The result lies at the start of `scratch`. A byte after the coded text must be readable.
std::string_view decode_symbols(std::string_view coded, const uint64_t* symbols, std::string& scratch);

class SymbolEncoder {
 public:
  /// Learns the symbols that shorten these texts most.
  explicit SymbolEncoder(std::span<const std::string> sample);

  const std::vector<uint64_t>& symbols() const { return symbols_; }
  /// For a text of less than 2^32 bytes.
  void encode(std::string_view text, std::string& coded) const;

 private:
  void reset();
  /// Does nothing if the table is full, or another symbol has taken its place in the search.
  void add(uint64_t symbol);
  /// Calls `visit` with the number of each symbol of the text.
  template <class Visit>
  void split(std::string_view text, const Visit& visit) const;
  uint16_t longest_match(uint64_t text) const;
  /// The symbols so far and the pairs of them that the sample has, those that cover most of it first.
  std::vector<uint64_t> candidates(std::span<const std::string> sample) const;

  std::vector<uint64_t> symbols_;
  std::vector<uint16_t> by_two_bytes_;  ///< The symbol of both bytes, or else that of the first.
  // These are indexed by a hash of so many first bytes, and have 0 where there is no symbol.
  std::vector<uint16_t> by_three_bytes_;
  std::vector<uint16_t> by_four_bytes_;
  std::vector<uint16_t> by_six_bytes_;
};

}  // namespace asterism::storage
