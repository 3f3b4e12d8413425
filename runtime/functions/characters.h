#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

// Counting and searching in well-formed UTF-8.
namespace asterism::functions {

inline constexpr uint64_t byte_high_bits = 0x8080808080808080;

inline uint64_t word_at(std::string_view text, size_t position) {
  uint64_t word = 0;
  std::memcpy(&word, text.data() + position, sizeof word);
  return word;
}

inline bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

inline bool is_ascii_text(std::string_view text) {
  uint64_t seen = 0;
  if (text.size() < 8) {
    for (const char byte : text) seen |= static_cast<uint8_t>(byte);
  } else {
    seen = word_at(text, text.size() - 8);
    for (size_t position = 0; position + 8 < text.size(); position += 8) seen |= word_at(text, position);
  }
  return (seen & byte_high_bits) == 0;
}

inline size_t character_count(std::string_view text) {
  size_t count = text.size();
  if (is_ascii_text(text)) return count;
  for (const char byte : text) count -= continues_character(byte);
  return count;
}

/// The bytes of the first `count` characters, or of all if there are fewer.
inline size_t bytes_of_characters(std::string_view text, size_t count) {
  if (count >= text.size()) return text.size();
  if (is_ascii_text(text.substr(0, count))) return count;
  size_t position = 0;
  for (; position < text.size(); ++position) {
    if (!continues_character(text[position]) && count-- == 0) break;
  }
  return position;
}

/// As string_view::find, but never in quadratic time.
inline size_t find_text(std::string_view text, std::string_view part) {
  if (part.size() <= 16 || text.size() <= 256) return text.find(part);
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - text.data();
}

}  // namespace asterism::functions
