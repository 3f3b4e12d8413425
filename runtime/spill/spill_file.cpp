#include "runtime/spill/spill_file.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include <fmt/core.h>

#include "frontend/error.h"
#include "runtime/spill/size_text.h"

namespace asterism {
namespace {

constexpr uint64_t spill_page = 4096;
/// A mapping must begin at a multiple of the page size, which on no machine is larger.
constexpr uint64_t segment_alignment = uint64_t{64} << 10;
constexpr uint64_t smallest_segment = uint64_t{1} << 20;
constexpr uint64_t largest_segment = uint64_t{256} << 20;

uint64_t rounded_up(uint64_t size, uint64_t unit) { return (size + unit - 1) / unit * unit; }

uint64_t in_whole_pages(uint64_t bytes) { return rounded_up(std::max<uint64_t>(bytes, 1), spill_page); }

/// Returns the number of the error, or 0.
int reserve_on_disk(const storage::File& file, storage::Extent extent) {
  int failure = EINTR;
  while (failure == EINTR) failure = posix_fallocate(file.descriptor(), extent.offset, extent.size);
  return failure;
}

}  // namespace

SpillFile::~SpillFile() {
  for (const auto& [offset, mapping] : segments_) munmap(mapping.data(), mapping.size());
  file_.reset();
  if (size_ != 0) space_.give_back(size_);
}

uint64_t SpillFile::size() const {
  const std::lock_guard lock(mutex_);
  return size_;
}

bool SpillFile::has_room(uint64_t bytes) const {
  const std::lock_guard lock(mutex_);
  return free_.has(in_whole_pages(bytes)) || space_.has_room(in_whole_pages(bytes));
}

void SpillFile::add_segment(uint64_t least_bytes, const std::string& holder) {
  if (!file_) file_ = storage::File::create_nameless(*space_.folder());
  const uint64_t usual = rounded_up(std::clamp(size_ / 16, smallest_segment, largest_segment), segment_alignment);
  const std::optional<uint64_t> bytes = space_.take(least_bytes, std::max(least_bytes, usual));
  if (!bytes) {
    throw Error::shortage(fmt::format("the spill limit of {} was reached in {}", size_text(space_.limit()), holder));
  }
  const storage::Extent extent{end_, *bytes};
  const auto give_up = [&](int failure) {
    space_.give_back(extent.size);
    const bool is_full = failure == ENOSPC || failure == EDQUOT || failure == EFBIG;
    const std::string message = fmt::format("{} cannot spill more than {} to {}: {}", holder, size_text(size_),
                                            file_->path().string(), std::generic_category().message(failure));
    return is_full ? Error::shortage(message) : Error(ErrorKind::io, message);
  };
  if (const int failure = reserve_on_disk(*file_, extent)) throw give_up(failure);
  void* const address =
      mmap(nullptr, extent.size, PROT_READ | PROT_WRITE, MAP_SHARED, file_->descriptor(), extent.offset);
  if (address == MAP_FAILED) throw give_up(errno);
  size_ += extent.size;
  segments_.emplace(extent.offset, std::span(static_cast<std::byte*>(address), extent.size));
  free_.give_back(extent);
  // Segments are not neighbours in memory, so a gap in the file keeps any block from spanning two.
  end_ = rounded_up(extent.offset + extent.size + 1, segment_alignment);
}

storage::Extent SpillFile::take(uint64_t bytes, const std::string& holder) {
  bytes = in_whole_pages(bytes);
  const std::lock_guard lock(mutex_);
  for (;; add_segment(bytes, holder)) {
    if (const std::optional<uint64_t> offset = free_.take(bytes)) return {*offset, bytes};
  }
}

void SpillFile::give_back(storage::Extent extent) {
  const std::lock_guard lock(mutex_);
  free_.give_back(extent);
}

std::byte* SpillFile::address_of(uint64_t offset) const {
  const std::lock_guard lock(mutex_);
  const auto& [start, mapping] = *std::prev(segments_.upper_bound(offset));
  return mapping.data() + (offset - start);
}

SpillBlock& SpillBlock::operator=(SpillBlock&& other) noexcept {
  std::swap(file_, other.file_);
  std::swap(extent_, other.extent_);
  std::swap(size_, other.size_);
  return *this;
}

SpillBlock::~SpillBlock() {
  if (file_ != nullptr) file_->give_back(extent_);
}

void SpillBlock::read(size_t offset, std::span<std::byte> bytes) const {
  file_->file_->read_at(extent_.offset + offset, reinterpret_cast<char*>(bytes.data()), bytes.size());
}

}  // namespace asterism
