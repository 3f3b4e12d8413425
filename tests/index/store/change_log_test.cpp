#include "index/changes/change_log.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <xxhash.h>

#include "frontend/bytes.h"
#include "tests/support/scratch_folder.h"

namespace asterism::storage {
namespace {

/// Reads a log of one record, whose checksums are right whatever it holds.
LoggedChanges read_sealed_record(uint64_t claimed_size, const std::string& content) {
  std::string bytes;
  for (const std::string& part : {to_bytes(claimed_size), content})
    bytes += part + to_bytes(uint64_t{XXH3_64bits(part.data(), part.size())});
  const ScratchFolder folder;
  folder.write("log", bytes);
  return read_log(File::open(folder.path(), O_RDONLY | O_DIRECTORY), {});
}

TEST(ChangeLog, AMalformedRecordIsDamageAlthoughItsChecksumsAreRight) {
  const std::string sound = to_bytes(ChangeSet{.uses = {{.is_added = true}}});
  EXPECT_EQ(to_bytes(read_sealed_record(sound.size(), sound).changes), sound);
  std::string bad_flag = sound;
  bad_flag[sound.rfind('\1')] = 2;
  for (const std::string& content : {sound.substr(0, sound.size() - 1), sound + "more", bad_flag}) {
    EXPECT_THAT([&] { read_sealed_record(content.size(), content); },
                testing::ThrowsMessage<Error>(testing::HasSubstr("has a malformed record at byte 0")));
  }
}

TEST(ChangeLog, ARecordThatClaimsTheGreatestSizeIsATornTail) {
  EXPECT_EQ(read_sealed_record(UINT64_MAX, to_bytes(ChangeSet())).end.offset, 0);
}

}  // namespace
}  // namespace asterism::storage
