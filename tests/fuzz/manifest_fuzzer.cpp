// The input is tried as a whole manifest, and as the content of one whose header and checksum are right.
#include <string>

#include <xxhash.h>

#include "frontend/bytes.h"
#include "frontend/values/term_order.h"
#include "index/layout/manifest.h"
#include "tests/fuzz/fuzzing.h"

namespace asterism::fuzzing {
namespace {

std::string sealed(std::string_view content) {
  std::string bytes = "ASTERISM";
  append_bytes(bytes, storage::format_version);
  bytes += content;
  append_bytes(bytes, uint64_t{XXH3_64bits(bytes.data(), bytes.size())});
  return bytes;
}

/// A sound manifest with the input laid over it. Chance alone hardly finds lengths that all agree.
std::string damaged_content(std::string_view damage) {
  storage::Manifest manifest;
  manifest.dictionary.classes.resize(term_class_count);
  manifest.shards.resize(1);
  manifest.shards[0].subjects.then_property.columns.resize(2);
  std::string content;
  append_bytes(content, manifest);
  for (; damage.size() >= 3; damage.remove_prefix(3))
    content[from_bytes<uint16_t>(damage) % content.size()] = damage[2];
  return content;
}

void check_manifest(std::string_view bytes) {
  try {
    const storage::Manifest manifest = storage::decode_manifest(bytes, "manifest").content;
    require(storage::encode_manifest(manifest) == bytes, "a manifest has one encoding");
  } catch (const Error& error) {
    require_refusal(error);
  }
}

}  // namespace
}  // namespace asterism::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism::fuzzing;
  const std::string_view input = as_text(data, size);
  check_manifest(input);
  check_manifest(sealed(input));
  check_manifest(sealed(damaged_content(input)));
  return 0;
}
