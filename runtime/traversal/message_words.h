#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/error.h"
#include "index/ids.h"
#include "runtime/traversal/leased_containers.h"

// The messages of a path search: ids and counts, each of the store's id width.
namespace asterism::traversal {

class WordWriter {
 public:
  /// `charge` pays for the message, and may go on doing so after it is taken.
  WordWriter(IdWidth width, Charge& charge) : width_(width), charge_(&charge) {}

  void add(uint64_t word) {
    if (bytes_.size() + sizeof word > bytes_.capacity()) {
      charge_->add(bytes_.capacity());
      bytes_.reserve(2 * bytes_.capacity());
    }
    if (width_ == IdWidth::wide) {
      bytes_.append(reinterpret_cast<const char*>(&word), sizeof word);
    } else {
      const auto narrow = static_cast<uint32_t>(word);
      bytes_.append(reinterpret_cast<const char*>(&narrow), sizeof narrow);
    }
  }

  std::string take() { return std::move(bytes_); }

 private:
  IdWidth width_;
  Charge* charge_;
  std::string bytes_;
};

class WordReader {
 public:
  WordReader(std::string_view message, IdWidth width) : rest_(message), width_(width) {}

  bool at_end() const { return rest_.empty(); }
  uint64_t next() { return read_id(take(1), 0, width_); }

  /// The next words as an array.
  const void* take(uint64_t count) {
    const auto size = static_cast<uint64_t>(width_);
    if (count > rest_.size() / size) throw Error(ErrorKind::internal, "a path search's message is damaged");
    const char* const words = rest_.data();
    rest_.remove_prefix(count * size);
    return words;
  }

 private:
  std::string_view rest_;
  IdWidth width_;
};

}  // namespace asterism::traversal
