#include "frontend/rdf/jsonld/look_ahead.h"

#include "frontend/text/streams/spool.h"

namespace asterism::jsonld {

Skeleton LookAhead::fetch(uint64_t offset, size_t level, size_t hole_bytes) {
  if (!reopen_) {
    reopen_ = spool(input_);
    reopened_offset_ = offset;
    input_ = reopen_();
  }
  while (scouts_.size() <= level) scouts_.emplace_back(reopen_(), reopened_offset_);
  // A line of broken JSON, which is then skipped, may have led the scout past later ones.
  if (scouts_[level].offset() > offset) scouts_[level] = Scout(reopen_(), reopened_offset_);
  Skeleton skeleton = scouts_[level].fetch(offset, hole_bytes, stop_);
  if (!skeleton.text.starts_with('{')) throw changed_while_read(input_);
  return skeleton;
}

Error changed_while_read(const InputStream& input) {
  return input.error(ErrorKind::io, "the file changed while it was read");
}

}  // namespace asterism::jsonld
