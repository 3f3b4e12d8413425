#pragma once

#include <gmock/gmock.h>

#include "tests/index/load/built_store.h"

namespace asterism::store_tests {

namespace fs = std::filesystem;
using testing::AnyOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// One name for a store, and two datasets to put there.
struct StoreOnDisk : testing::Test {
  void load(const TermQuads& quads) const { build_store(path, feed_of(quads), options); }
  std::string refused_load() const {
    return refusal(ErrorKind::bad_input, [&] { load(new_quads); });
  }

  TermQuads content() const {
    EXPECT_THAT(verify_store(path), IsEmpty());
    return dumped(*Store::open(path));
  }
  /// The store is whole, and nothing lies beside it.
  void expect_only(const TermQuads& quads) const {
    EXPECT_EQ(content(), distinct(quads));
    EXPECT_THAT(names_in(scratch.path()), ElementsAre("store"));
  }

  ScratchFolder scratch;
  fs::path path = scratch.path() / "store";
  BuildOptions options{.shards = 2, .replication = 1.5, .replace = true, .durable = false};
  TermQuads old_quads = random_quads(1, 60, 2);
  TermQuads new_quads = random_quads(2, 200, 0);
};

}  // namespace asterism::store_tests
