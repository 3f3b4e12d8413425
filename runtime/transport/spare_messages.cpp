#include "runtime/transport/spare_messages.h"

#include <mutex>
#include <vector>

namespace asterism {
namespace {

constexpr size_t envelope_room = 96;
constexpr size_t smallest_spare = size_t{16} << 10;
/// A batch or a message of a result's text fits, unless it has long terms.
constexpr size_t spare_capacity = size_t{576} << 10;
constexpr size_t most_spares = 128;

struct Spares {
  std::mutex mutex;
  std::vector<std::string> strings;  ///< The last is the likeliest to be in a cache.
};

Spares& spares() {
  // The transport's thread may outlive the statics.
  static auto* const all = new Spares;
  return *all;
}

}  // namespace

std::string spare_message(size_t size) {
  std::string message;
  const bool fits = size >= smallest_spare && size + envelope_room <= spare_capacity;
  if (fits) {
    const std::lock_guard lock(spares().mutex);
    if (std::vector<std::string>& strings = spares().strings; !strings.empty()) {
      message = std::move(strings.back());
      strings.pop_back();
    }
  }
  message.reserve(fits ? spare_capacity : size + envelope_room);
  message.resize(size);
  return message;
}

void recycle_message(std::string message) {
  if (message.capacity() != spare_capacity) return;
  const std::lock_guard lock(spares().mutex);
  if (spares().strings.size() < most_spares) spares().strings.push_back(std::move(message));
}

}  // namespace asterism
