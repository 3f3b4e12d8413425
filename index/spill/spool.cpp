#include "index/spill/spool.h"

#include <algorithm>
#include <utility>

namespace asterism::storage {

Spool& Spool::operator=(Spool&& other) noexcept {
  std::swap(workspace_, other.workspace_);
  blocks_.swap(other.blocks_);
  std::swap(closed_size_, other.closed_size_);
  open_.swap(other.open_);
  return *this;
}

void Spool::append_parts(std::initializer_list<std::string_view> parts) {
  size_t size = 0;
  for (const std::string_view part : parts) size += part.size();
  if (open_.size() + size > workspace_->block_size()) start_block();
  if (size > workspace_->block_size()) open_.reserve(size);
  for (const std::string_view part : parts) open_.append(part);
}

void Spool::append_records(std::string_view records, size_t record_size) {
  while (!records.empty()) {
    if (open_.size() + record_size > workspace_->block_size()) start_block();
    const size_t room = (workspace_->block_size() - open_.size()) / record_size * record_size;
    const size_t count = std::min(room, records.size());
    open_.append(records.substr(0, count));
    records.remove_prefix(count);
  }
}

void Spool::close_block() {
  if (open_.empty()) return;
  workspace_->stop().check();
  if (open_.capacity() > open_.size() + open_.size() / 8) open_.shrink_to_fit();
  closed_size_ += open_.size();
  Block& block = blocks_.emplace_back();
  if (workspace_->try_keep(open_.size())) {
    block.kept = std::move(open_);
  } else {
    block.spilled = workspace_->spill(open_);
  }
  std::string().swap(open_);
}

void Spool::start_block() {
  close_block();
  open_.reserve(workspace_->block_size());
}

void Spool::clear() noexcept {
  for (const Block& block : blocks_) {
    workspace_->release(block.kept.size());
    if (block.spilled.size != 0) workspace_->discard(block.spilled);
  }
  blocks_.clear();
  closed_size_ = 0;
  std::string().swap(open_);
}

std::string_view Spool::block(size_t index, std::string& buffer) const {
  workspace_->stop().check();
  if (index == blocks_.size()) return open_;
  if (!blocks_[index].kept.empty()) return blocks_[index].kept;
  workspace_->read_back(blocks_[index].spilled, buffer);
  return buffer;
}

}  // namespace asterism::storage
