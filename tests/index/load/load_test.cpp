#include "index/load/load.h"

#include <tuple>

#include <gmock/gmock.h>

#include "tests/index/load/expected_content.h"

namespace asterism::store_tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

void expect_brute_force_content(IdWidth width, unsigned graphs) {
  for (uint32_t shards = 1; shards <= 5; ++shards) {
    SCOPED_TRACE(shards);
    const TermQuads quads = random_quads(shards, 300, graphs);
    BuildOptions options = quick_options(shards, shards % 2 == 0 ? Partitioner::hash : Partitioner::metis);
    options.id_width = width;
    const BuiltStore built(quads, options);
    const std::set<IdQuad> ids = built.ids(quads);
    ASSERT_EQ(built.store->id_width(), width);
    EXPECT_EQ(built.summary.triples, ids.size());
    EXPECT_EQ(dumped(*built.store), distinct(quads));
    expect_permutations(built, ids);
    expect_nodes_and_graphs(*built.store, ids);
    expect_reachability(built, ids);
  }
}

TEST(Load, NarrowTriplesMatchBruteForce) { expect_brute_force_content(IdWidth::narrow, 0); }
TEST(Load, NarrowQuadsMatchBruteForce) { expect_brute_force_content(IdWidth::narrow, 3); }
TEST(Load, WideTriplesMatchBruteForce) { expect_brute_force_content(IdWidth::wide, 0); }
TEST(Load, WideQuadsMatchBruteForce) { expect_brute_force_content(IdWidth::wide, 3); }

TEST(Load, SpillingThreadsAndInputOrderChangeNoByte) {
  for (const auto& [shards, graphs, width] :
       {std::tuple(1, 0, IdWidth::narrow), std::tuple(3, 4, IdWidth::narrow), std::tuple(2, 2, IdWidth::wide)}) {
    TermQuads quads = random_quads(7, 6000, graphs);
    BuildOptions options = quick_options(shards);
    options.id_width = width;
    const BuiltStore in_memory(quads, options);
    std::reverse(quads.begin(), quads.end());
    options.memory_limit = 1;
    options.read.threads = 3;
    const BuiltStore spilled(quads, options);
    EXPECT_EQ(spilled.store->fingerprint(), in_memory.store->fingerprint());
    EXPECT_EQ(dumped(*spilled.store), distinct(quads));
  }
}

TEST(Load, AnEmptyStoreWorks) {
  for (const uint32_t shards : {1, 3}) {
    const BuiltStore built({}, quick_options(shards));
    EXPECT_EQ(built.store->dictionary().size(), 0);
    EXPECT_FALSE(built.store->dictionary().find(node(1).view()));
    EXPECT_EQ(built.store->statistics().cardinality(TermId::none, TermId::none, TermId::none), 0);
    expect_permutations(built, {});
    EXPECT_THAT(verify_store(built.path), IsEmpty());
  }
}

TEST(Load, ManyPropertiesAndGraphsNeedNoMoreFiles) {
  TermQuads quads;
  for (uint64_t number = 0; number < 2000; ++number) {
    quads.push_back({node(number), property(number), node(number), node(number)});
  }
  const BuiltStore built(quads, quick_options());
  EXPECT_EQ(built.store->statistics().property_count(), 2000);
  EXPECT_EQ(built.store->named_graphs().size(), 2000);
  EXPECT_THAT(names_in(built.path), ElementsAre("dictionary", "manifest", "shard-0", "statistics"));
  EXPECT_THAT(names_in(built.path / "shard-0"), ElementsAre("objects", "reachability", "subjects"));
  EXPECT_EQ(dumped(*built.store), distinct(quads));
}

TEST(Load, AStopAtAnyStepLeavesNothing) {
  const TermQuads quads = random_quads(1, 200, 2);
  const ScratchFolder scratch;
  BuildOptions options = quick_options(2);
  int steps = 0;
  options.on_step = [&](std::string_view) { ++steps; };
  build_store(scratch.path() / "whole", feed_of(quads), options);
  ASSERT_GT(steps, 3);
  for (int last = 0; last < steps; ++last) {
    StopSignal stop;
    int step = 0;
    options.read.stop = &stop;
    options.on_step = [&](std::string_view) {
      EXPECT_FALSE(stop.raised());
      if (step++ == last) stop.raise();
    };
    EXPECT_EQ(refusal(ErrorKind::cancelled, [&] { build_store(scratch.path() / "stopped", feed_of(quads), options); }),
              "cancelled");
    EXPECT_THAT(names_in(scratch.path()), ElementsAre("whole"));
  }
}

TEST(Load, AShardCountOutOfRangeIsRefused) {
  for (const uint32_t shards : {0U, max_shards + 1}) {
    EXPECT_THAT(refusal(ErrorKind::usage, [&] { BuiltStore({}, quick_options(shards)); }), HasSubstr("1 to 256"));
  }
}

TEST(Load, PrefixesKeepTheirFirstDeclaration) {
  const ScratchFolder scratch;
  const auto feed = [](StatementSink& sink) {
    sink.add_prefix("ex", "http://one/");
    sink.add_prefix("", "http://empty/");
    sink.add_prefix("ex", "http://two/");
    return ReadSummary{};
  };
  build_store(scratch.path() / "store", feed, quick_options());
  EXPECT_EQ(Store::open(scratch.path() / "store")->prefixes(),
            (Prefixes{{"", "http://empty/"}, {"ex", "http://one/"}}));
}

}  // namespace
}  // namespace asterism::store_tests
