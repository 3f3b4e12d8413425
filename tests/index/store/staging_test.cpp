#include <atomic>
#include <thread>

#include <gmock/gmock.h>

#include "tests/index/store/store_on_disk.h"

namespace asterism::store_tests {
namespace {

using Staging = StoreOnDisk;

TEST_F(Staging, AStoreIsReplacedOnlyWhenAskedFor) {
  load(old_quads);
  options.replace = false;
  EXPECT_THAT(refused_load(), HasSubstr("--replace"));
  expect_only(old_quads);
  options.replace = true;
  options.durable = true;
  load(new_quads);
  expect_only(new_quads);
}

TEST_F(Staging, ReplacingDeletesNothingThatIsNoPartOfAStore) {
  scratch.write("store", "a file");
  EXPECT_THAT(refused_load(), HasSubstr("is not a store"));
  fs::remove(path);
  fs::create_directory(path);
  for (const char* name : {"store/thesis", "store/manifest"}) {
    const fs::path own = scratch.write(name, "mine");
    EXPECT_THAT(refused_load(), HasSubstr("is not a store"));
    EXPECT_TRUE(fs::remove(own));
  }
  load(old_quads);
  for (const char* name : {"store/thesis", "store/shard-0/thesis", "store/shard-9", "store/shard-"}) {
    const fs::path own = scratch.write(name, "mine");
    EXPECT_THAT(refused_load(), HasSubstr(std::string(name) + " is not part of the store"));
    EXPECT_TRUE(fs::remove(own));
  }
  expect_only(old_quads);
}

TEST_F(Staging, ADamagedStoreCanBeReplaced) {
  load(old_quads);
  fs::resize_file(path / "manifest", 20);
  fs::remove(path / "dictionary");
  load(new_quads);
  expect_only(new_quads);
}

TEST_F(Staging, AStoreIsReplacedThroughALinkOrWithAFinalSlash) {
  load(old_quads);
  const ScratchFolder other;
  fs::create_directory_symlink(path, other.path() / "link");
  build_store(other.path() / "link", feed_of(new_quads), options);
  expect_only(new_quads);
  build_store(path / "", feed_of(old_quads), options);
  expect_only(old_quads);
}

TEST_F(Staging, AnOpenStoreOutlivesItsReplacementAndDeletion) {
  load(old_quads);
  const auto first = Store::open(path);
  load(new_quads);
  const auto second = Store::open(path);
  fs::remove_all(path);
  EXPECT_EQ(dumped(*first), distinct(old_quads));
  EXPECT_EQ(dumped(*second), distinct(new_quads));
  EXPECT_EQ(first->statistics().totals().triples, distinct(old_quads).size());
}

TEST_F(Staging, ASecondLoadIsTurnedAwayWhileTheFirstRuns) {
  const auto feed = [&](StatementSink& sink) {
    EXPECT_THAT(refused_load(), HasSubstr("another load"));
    return feed_of(old_quads)(sink);
  };
  build_store(path, feed, options);
  expect_only(old_quads);
}

TEST_F(Staging, AReaderSeesOnlyWholeStoresWhileLoadsRace) {
  load(old_quads);
  std::atomic<int> loads = 0;
  const auto race = [&](const TermQuads& quads) {
    while (loads < 30) {
      const std::string error = refusal(ErrorKind::bad_input, [&] {
        load(quads);
        ++loads;
      });
      ASSERT_THAT(error, AnyOf("(no error)", HasSubstr("another load")));
    }
  };
  {
    const std::jthread one(race, old_quads);
    const std::jthread other(race, new_quads);
    while (loads < 30 && !HasFailure()) EXPECT_THAT(content(), AnyOf(distinct(old_quads), distinct(new_quads)));
  }
  load(new_quads);
  expect_only(new_quads);
}

TEST_F(Staging, AStoreThatAKilledLoadMovedAsideIsRestored) {
  load(old_quads);
  fs::create_directories(scratch.path() / ".store.loading" / "store");
  fs::rename(path, scratch.path() / ".store.loading" / "old");
  options.replace = false;
  EXPECT_THAT(refused_load(), HasSubstr("already exists"));
  expect_only(old_quads);
}

}  // namespace
}  // namespace asterism::store_tests
