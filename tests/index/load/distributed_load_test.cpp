#include "index/load/distributed_load.h"

#include <thread>

#include <gmock/gmock.h>

#include "tests/index/load/built_store.h"
#include "tests/index/load/thread_channels.h"

namespace asterism::store_tests {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct LoadCluster {
  /// Each rank's disk, the master's first.
  explicit LoadCluster(const std::vector<std::string>& disks) {
    for (const std::string& disk : disks) folders.push_back(scratch.path() / disk / "store");
  }

  /// Returns each rank's error, empty where there was none.
  std::vector<std::string> load(const StatementFeed& feed, const BuildOptions& options) const {
    Mailboxes boxes;
    std::vector<std::string> errors(folders.size());
    const auto run = [&](uint32_t rank) {
      ThreadChannel channel(boxes, rank, folders.size());
      StopSignal stop;
      BuildOptions own = rank == 0 ? options : BuildOptions{.memory_limit = options.memory_limit};
      own.read.stop = &stop;
      if (on_receive) channel.on_receive = [&] { on_receive(rank, stop); };
      try {
        if (rank != 0) return build_store_as_worker(folders[rank], own, channel);
        build_store_as_master(folders[0], feed, own, channel);
      } catch (const Error& error) {
        errors[rank] = error.what();
      }
    };
    std::vector<std::jthread> ranks(folders.size());
    for (uint32_t rank = 0; rank < ranks.size(); ++rank) ranks[rank] = std::jthread(run, rank);
    ranks.clear();
    EXPECT_THAT(boxes.messages, IsEmpty());
    return errors;
  }

  void expect_on_every_disk(uint64_t fingerprint) const {
    for (const std::filesystem::path& folder : folders) {
      EXPECT_EQ(Store::open(folder)->fingerprint(), fingerprint);
      EXPECT_NO_THROW(std::ignore = verify_store(folder));
      EXPECT_THAT(names_in(folder.parent_path()), ElementsAre("store"));
    }
  }

  ScratchFolder scratch;
  std::vector<std::filesystem::path> folders;
  std::function<void(uint32_t rank, StopSignal& stop)> on_receive;
};

uint64_t embedded_fingerprint(const TermQuads& quads, const BuildOptions& options) {
  return BuiltStore(quads, options).store->fingerprint();
}

TEST(DistributedLoad, BuildsTheSameBytesAsAnEmbeddedLoad) {
  unsigned seed = 0;
  for (const size_t ranks : {1, 2, 3, 4}) {
    for (const uint32_t shards : {1, 2, 5}) {
      SCOPED_TRACE(++seed);
      const TermQuads quads = random_quads(seed, seed == 8 ? 0 : 2000, seed % 3);
      BuildOptions options = quick_options(shards, seed % 2 == 0 ? Partitioner::hash : Partitioner::metis);
      if (seed % 4 == 1) options.id_width = IdWidth::wide;
      const uint64_t expected = embedded_fingerprint(quads, options);
      if (seed % 2 == 1) options.memory_limit = 1;
      const LoadCluster cluster(std::vector<std::string>(ranks, "shared"));
      ASSERT_THAT(cluster.load(feed_of(quads), options), Each(""));
      cluster.expect_on_every_disk(expected);
      EXPECT_EQ(dumped(*Store::open(cluster.folders[0])), distinct(quads));
    }
  }
}

TEST(DistributedLoad, ADiskHasOnlyWhatItsRanksNeed) {
  const TermQuads quads = random_quads(1, 500, 2);
  const LoadCluster cluster({"master", "alone", "pair", "pair"});
  BuildOptions options = quick_options(4);
  options.durable = true;
  options.replication = 1.5;
  ASSERT_THAT(cluster.load(feed_of(quads), options), Each(""));
  cluster.expect_on_every_disk(embedded_fingerprint(quads, options));
  EXPECT_THAT(names_in(cluster.folders[0]), ElementsAre("dictionary", "manifest", "replica", "statistics"));
  EXPECT_THAT(names_in(cluster.folders[1]), ElementsAre("dictionary", "manifest", "replica", "shard-0", "shard-3"));
  EXPECT_THAT(verify_store(cluster.folders[2]), ElementsAre("statistics", "shard-0", "shard-3"));

  const auto worker = Store::open(cluster.folders[1]);
  EXPECT_TRUE(worker->dictionary().find(node(0).view()));
  EXPECT_NE(worker->shard(ShardId{3}).runs(Permutation::spo).directory.key_count, 0);
  EXPECT_FALSE(worker->has_shard(ShardId{1}));
  EXPECT_THAT(refusal(ErrorKind::bad_input, [&] { worker->statistics(); }), HasSubstr("statistics is missing"));
  EXPECT_THAT(refusal(ErrorKind::bad_input, [&] { dumped(*worker); }), HasSubstr("shard 1 is not on this disk"));
  EXPECT_FALSE(describe_store(cluster.folders[1]).totals);
}

TEST(DistributedLoad, BadInputOnTheMasterEndsAllRanks) {
  const LoadCluster cluster({"a", "a", "b"});
  const auto feed = [](StatementSink&) -> ReadSummary { throw Error(ErrorKind::bad_input, "bad data"); };
  EXPECT_THAT(cluster.load(feed, quick_options(2)), Each("bad data"));
  for (const auto& folder : cluster.folders) EXPECT_THAT(names_in(folder.parent_path()), IsEmpty());
}

TEST(DistributedLoad, ARankThatIsStoppedAtAnyMessageChangesAllDisksOrNone) {
  const TermQuads before = random_quads(1, 40, 0);
  const TermQuads after = random_quads(2, 40, 0);
  BuildOptions options = quick_options(3);
  options.replace = true;
  const uint64_t old_store = embedded_fingerprint(before, options);
  const uint64_t new_store = embedded_fingerprint(after, options);
  for (const uint32_t failing : {0, 1, 2}) {
    LoadCluster cluster({"a", "a", "b"});
    ASSERT_THAT(cluster.load(feed_of(before), options), Each(""));
    int failures = 0;
    for (;; ++failures) {
      cluster.on_receive = [&, left = failures](uint32_t rank, StopSignal& stop) mutable {
        if (rank == failing && left-- == 0) stop.raise();
      };
      const std::vector<std::string> errors = cluster.load(feed_of(after), options);
      ASSERT_THAT(errors, Each(errors[0]));
      if (errors[0].empty()) break;
      EXPECT_EQ(errors[0], failing == 0 ? "cancelled" : "worker " + std::to_string(failing) + ": cancelled");
      cluster.expect_on_every_disk(old_store);
    }
    EXPECT_GT(failures, 8);
    cluster.expect_on_every_disk(new_store);
  }
}

TEST(DistributedLoad, ADiskThatCannotPublishUndoesTheOthers) {
  const TermQuads before = random_quads(1, 40, 0);
  const TermQuads after = random_quads(2, 40, 0);
  BuildOptions options = quick_options(2);
  options.replace = true;
  for (const size_t failing : {0, 1, 2}) {
    const LoadCluster cluster({"a", "b", "c"});
    ASSERT_THAT(cluster.load(feed_of(before), options), Each(""));
    const auto feed = [&](StatementSink& sink) {
      std::ofstream(cluster.folders[failing] / "notes") << "mine";
      return feed_of(after)(sink);
    };
    EXPECT_THAT(cluster.load(feed, options), Each(HasSubstr("notes is not part of the store")));
    cluster.expect_on_every_disk(embedded_fingerprint(before, options));
  }
}

TEST(DistributedLoad, AStoreOnOneWorkersDiskIsRefusedBeforeReading) {
  const LoadCluster cluster({"a", "b", "c"});
  build_store(cluster.folders[1], feed_of({}), quick_options());
  const auto feed = [](StatementSink&) -> ReadSummary { throw Error(ErrorKind::internal, "read"); };
  EXPECT_THAT(cluster.load(feed, quick_options(2)), Each(testing::ContainsRegex("^worker 1: .* already exists")));
  EXPECT_THAT(names_in(cluster.scratch.path() / "a"), IsEmpty());
}

}  // namespace
}  // namespace asterism::store_tests
