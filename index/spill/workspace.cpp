#include "index/spill/workspace.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

namespace asterism::storage {
namespace {

constexpr uint64_t smallest_memory_limit = 64 << 10;
constexpr uint64_t disk_page = 4096;

uint64_t half_of_memory() {
  return static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) / 2;
}

uint64_t in_whole_pages(uint64_t size) { return (size + disk_page - 1) / disk_page * disk_page; }

}  // namespace

Workspace::Workspace(std::filesystem::path folder, const WorkspaceOptions& options)
    : folder_(std::move(folder)),
      stop_(options.stop != nullptr ? options.stop : &never_),
      durable_(options.durable),
      team_(options.threads, *stop_),
      memory_limit_(std::max(options.memory_limit.value_or(half_of_memory()), smallest_memory_limit)),
      block_size_(std::clamp<uint64_t>(memory_limit_ / 4096, 1 << 10, 120 << 10)) {}

bool Workspace::try_keep(uint64_t bytes) {
  if (kept_.fetch_add(bytes) + bytes <= memory_limit_ / 4) return true;
  release(bytes);
  return false;
}

Extent Workspace::spill(std::string_view bytes) {
  Extent extent{0, bytes.size()};
  {
    const std::lock_guard lock(scratch_mutex_);
    if (!scratch_) scratch_ = File::create_nameless(folder_);
    extent.offset = scratch_end_;
    scratch_end_ += in_whole_pages(bytes.size());
  }
  scratch_->write_at(extent.offset, bytes);
  return extent;
}

void Workspace::read_back(Extent extent, std::string& out) const {
  out.resize(extent.size);
  scratch_->read_at(extent.offset, out.data(), out.size());
}

void Workspace::discard(Extent extent) const {
  fallocate(scratch_->descriptor(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, extent.offset,
            in_whole_pages(extent.size));
}

}  // namespace asterism::storage
