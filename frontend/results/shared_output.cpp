#include "frontend/results/shared_output.h"

namespace asterism {
namespace {

constexpr size_t worth_a_write = size_t{32} << 10;
/// The rows of a slow query are not held back for more of them.
constexpr std::chrono::milliseconds longest_gathering(50);

}  // namespace

void SharedOutput::start(std::string head, size_t separator_size) {
  gathered_ = std::move(head);
  separator_size_ = separator_size;
  last_write_ = Clock::now();
}

void SharedOutput::add(std::string_view piece) {
  if (piece.empty()) return;
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  piece.remove_prefix(std::exchange(separator_size_, 0));
  if (piece.size() >= worth_a_write) return flush(piece);
  gathered_ += piece;
  if (gathered_.size() >= 2 * worth_a_write || Clock::now() - last_write_ > longest_gathering) flush({});
}

void SharedOutput::finish(std::string_view tail) {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  gathered_ += tail;
  flush({});
}

void SharedOutput::flush(std::string_view then) {
  try {
    if (!gathered_.empty()) write_(gathered_);
    if (!then.empty()) write_(then);
  } catch (...) {
    failure_ = std::current_exception();
    throw;
  }
  gathered_.clear();
  last_write_ = Clock::now();
}

}  // namespace asterism
