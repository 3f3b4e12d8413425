#include "frontend/rdf/jsonld/skeleton.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "frontend/rdf/jsonld/json/bracket_scanner.h"
#include "frontend/rdf/read_limits.h"

namespace asterism::jsonld {
namespace {

class SkeletonBuilder {
 public:
  SkeletonBuilder(uint64_t start, size_t hole_bytes)
      : skeleton_{.start = start}, hole_bytes_(hole_bytes), offset_(start) {}

  bool is_done() const { return is_done_ || skeleton_.text.size() > rdf_limits::statement_bytes; }

  /// Returns how many of the bytes belong to the object.
  size_t add(std::string_view block) {
    const char* kept = block.begin();
    const auto keep_until = [&](const char* place) { keep({std::exchange(kept, place), place}); };
    for (const char* at = kept; (at = scanner_.next(at, block.end())) != block.end(); ++at) {
      if (is_opening_bracket(*at)) {
        if (++depth_; *at == '{' || array_) continue;
        keep_until(at);
        array_ = {.position = skeleton_.text.size(), .start = offset_};
        array_depth_ = depth_;
        continue;
      }
      if (*at == '\n' || depth_ == array_depth_) {
        keep_until(at);
        end_array();
      }
      is_done_ = *at == '\n' || --depth_ == 0;
      if (is_done_) {
        keep_until(at + 1);
        return kept - block.begin();
      }
    }
    keep_until(block.end());
    return block.size();
  }

  Skeleton finish() {
    end_array();
    return std::move(skeleton_);
  }

 private:
  bool is_in_hole() const { return array_ && offset_ - array_->start >= hole_bytes_; }

  void keep(std::string_view bytes) {
    offset_ += bytes.size();
    if (!is_in_hole()) {
      skeleton_.text += bytes;
    } else {
      skeleton_.text.resize(array_->position);
      skeleton_.text += '[';
    }
  }

  void end_array() {
    if (is_in_hole()) skeleton_.holes.push_back({.position = array_->position, .start = array_->start, .end = offset_});
    array_.reset();
    array_depth_ = 0;
  }

  Skeleton skeleton_;
  size_t hole_bytes_;
  uint64_t offset_;  ///< Of the first byte that is neither kept nor left out.
  BracketScanner scanner_;
  size_t depth_ = 0;
  std::optional<Skeleton::Hole> array_;  ///< The outermost one that is open.
  size_t array_depth_ = 0;
  bool is_done_ = false;
};

}  // namespace

uint64_t Skeleton::offset_of(const char* place) const {
  const size_t position = place - text.data();
  const auto next = std::ranges::lower_bound(holes, position, {}, &Hole::position);
  return next == holes.begin() ? start + position : next[-1].end + (position - next[-1].position - 1);
}

std::string_view Scout::next_block(const StopSignal* stop) {
  // Content in memory comes as one block, and a small piece of it keeps the copy small.
  constexpr size_t largest_block = size_t{64} << 10;
  if (stop != nullptr) stop->check();
  return input_.peek(1).substr(0, largest_block);
}

void Scout::advance(size_t size) {
  input_.skip(size);
  offset_ += size;
}

Skeleton Scout::fetch(uint64_t start, size_t hole_bytes, const StopSignal* stop) {
  SkeletonBuilder builder(start, hole_bytes);
  for (std::string_view block; !builder.is_done() && !(block = next_block(stop)).empty();) {
    advance(offset_ < start ? std::min<uint64_t>(block.size(), start - offset_) : builder.add(block));
  }
  return builder.finish();
}

}  // namespace asterism::jsonld
