#include <csignal>
#include <future>

#include <gtest/gtest.h>

#include "bench/generate/graph_shapes.h"
#include "bench/generate/lubm.h"
#include "tests/index/load/built_store.h"

namespace asterism::store_tests {
namespace {

/// A store of generated N-Triples.
struct GeneratedStore {
  GeneratedStore(const std::function<void(generate::TripleWriter&)>& write, const BuildOptions& options) {
    std::string text;
    generate::TripleWriter out([&](std::string_view lines) { text += lines; });
    write(out);
    out.flush();
    build_store(scratch.path() / "store", feed_of_file(scratch.write("data.nt", text)), options);
    description = describe_store(scratch.path() / "store");
  }

  double cut_share(std::string_view name) const {
    for (const PropertyDescription& used : description.properties) {
      if (used.iri.ends_with(name))
        return static_cast<double>(used.counts.cut) / static_cast<double>(used.counts.triples);
    }
    throw std::out_of_range(std::string(name));
  }

  ScratchFolder scratch;
  StoreDescription description;
};

double imbalance(const StoreDescription& store) {
  const uint64_t most = std::ranges::max(store.shards, {}, &ShardDescription::subject_triples).subject_triples;
  return static_cast<double>(most * store.shards.size()) / static_cast<double>(store.triples);
}

TEST(Partition, MetisKeepsTheJoinsOfLubmOnTheirShards) {
  const auto lubm = [](generate::TripleWriter& out) { generate::write_lubm(4, 0, out); };
  const GeneratedStore metis(lubm, quick_options(4));
  const GeneratedStore hash(lubm, quick_options(4, Partitioner::hash));
  EXPECT_LE(imbalance(metis.description), 1.2);
  EXPECT_LE(imbalance(hash.description), 1.2);
  for (const char* name : {"#subOrganizationOf", "#headOf", "#memberOf", "#advisor", "#teacherOf", "#takesCourse"}) {
    EXPECT_LT(metis.cut_share(name), hash.cut_share(name) / 10) << name;
  }
}

TEST(Partition, TheReplicaKeepsToItsShareAndHubsStayWithTheirSubjects) {
  const auto lubm = [](generate::TripleWriter& out) { generate::write_lubm(2, 0, out); };
  BuildOptions options = quick_options(4, Partitioner::hash);
  for (const double replication : {0.0, 1.0}) {
    options.replication = replication;
    const StoreDescription store = GeneratedStore(lubm, options).description;
    uint64_t replicated = 0;
    for (const PropertyDescription& used : store.properties) {
      replicated += used.is_replicated ? used.counts.triples : 0;
      if (used.iri.ends_with("#type") || used.iri.ends_with("#emailAddress")) {
        EXPECT_EQ(used.is_kept_with_subjects, used.iri.ends_with("#type"));
      }
    }
    EXPECT_EQ(store.replica ? store.replica->subject_triples : 0, replicated);
    EXPECT_LE(replicated, replication * store.triples / 4 * 1.01);
    EXPECT_GE(replicated, replication * store.triples / 8);
  }
}

TEST(Partition, APropertyThatIsHardlyCutIsNotCutAtAll) {
  // The smallest cut between the two rings takes one edge of property 1, and one of property 2.
  constexpr uint64_t size = 1000;
  TermQuads quads{{node(2 * size), property(1), node(3 * size)}, {node(0), property(2), node(size)}};
  for (const uint64_t first : {uint64_t{0}, size}) {
    for (uint64_t i = 0; i < size; ++i) {
      for (const uint64_t step : {1, 2, 3}) {
        quads.push_back({node(first + i), property(0), node(first + (i + step) % size)});
      }
      quads.push_back({node(first + i), property(1), node(4 * size + first + i)});
      if (i < 10) quads.push_back({node(first + i), property(2), node(first == 0 ? 2 * size : 3 * size)});
    }
  }
  const StoreDescription store = describe_store(BuiltStore(quads, quick_options(2)).path);
  EXPECT_LE(imbalance(store), 1.05);
  for (const PropertyDescription& used : store.properties) EXPECT_EQ(used.counts.cut != 0, used.iri.ends_with("p2"));
}

TEST(Partition, AGraphTooLargeForMetisIsCoarsenedWithLittleLoss) {
  const GeneratedStore grid([](generate::TripleWriter& out) { generate::write_grid(560, out); }, quick_options(4));
  EXPECT_LE(imbalance(grid.description), 1.2);
  EXPECT_LT(grid.cut_share("/p"), 0.01);
}

TEST(Partition, APowerLawGraphIsBalanced) {
  for (const uint32_t shards : {2, 5, 16}) {
    const GeneratedStore graph([](generate::TripleWriter& out) { generate::write_power_law(5000, 1, out); },
                               quick_options(shards));
    EXPECT_LE(imbalance(graph.description), 1.2) << shards;
  }
}

TEST(Partition, HubsThatAreTiedTogetherAreStillSpread) {
  TermQuads quads;
  for (uint64_t hub = 0; hub < 8; ++hub) {
    for (uint64_t other = 0; other < 8; ++other) quads.push_back({node(hub), property(0), node(other)});
    for (uint64_t leaf = 100; leaf < 400; ++leaf) quads.push_back({node(hub), property(1), node(leaf)});
  }
  for (uint64_t fan = 1000; fan < 3000; ++fan) quads.push_back({node(fan), property(2), node(0)});
  for (const Partitioner partitioner : {Partitioner::hash, Partitioner::metis}) {
    for (const uint32_t shards : {2, 4, 7}) {
      EXPECT_LE(imbalance(describe_store(BuiltStore(quads, quick_options(shards, partitioner)).path)), 1.2) << shards;
    }
  }
}

TEST(Partition, MoreShardsThanTermsWorkAndPrintNothing) {
  const TermQuads quads = random_quads(3, 12, 0);
  testing::internal::CaptureStdout();
  const BuiltStore built(quads, quick_options(max_shards));
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(dumped(*built.store), distinct(quads));
}

TEST(Partition, LoadsOnManyThreadsGetTheSameParts) {
  const TermQuads quads = random_quads(5, 3000, 0);
  const auto load = [&] { return BuiltStore(quads, quick_options(5)).store->fingerprint(); };
  std::array<std::future<uint64_t>, 4> loads;
  for (auto& other : loads) other = std::async(std::launch::async, load);
  const uint64_t own = load();
  for (auto& other : loads) EXPECT_EQ(other.get(), own);
}

TEST(Partition, MetisLeavesTheProgramsSignalHandlerAsItWas) {
  struct sigaction own{};
  struct sigaction found{};
  own.sa_handler = [](int) {};
  own.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &own, &found);
  const BuiltStore built(random_quads(1, 100, 0), quick_options(2));
  sigaction(SIGTERM, &found, &found);
  EXPECT_EQ(found.sa_handler, own.sa_handler);
  EXPECT_EQ(found.sa_flags & (SA_RESTART | SA_RESETHAND), SA_RESTART);
}

}  // namespace
}  // namespace asterism::store_tests
