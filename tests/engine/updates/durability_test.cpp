#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>

#include "index/inspection/inspect.h"
#include "tests/engine/updates/stored_database.h"

namespace {
std::atomic<int> syncs_to_fail{0};
std::atomic<int> syncs_done{0};
}  // namespace

/// Takes the place of the C library's, for the whole test program.
extern "C" int fdatasync(int descriptor) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  ++syncs_done;
  if (syncs_to_fail == 0) return static_cast<int>(syscall(SYS_fdatasync, descriptor));
  --syncs_to_fail;
  errno = EIO;
  return -1;
}

namespace asterism {
namespace {

constexpr const char* logged_values = "SELECT ?v { ?s :v ?v } ORDER BY ?v";

/// Three transactions of two triples each.
class Log : public testing::Test {
 protected:
  Log() {
    for (int i = 1; i <= 3; ++i) {
      database_.update(fmt::format("INSERT DATA {{ :a{0} :v {0}0 . :b{0} :v {0}1 }}", i));
      ends_.push_back(std::filesystem::file_size(path()));
    }
    database_.close();
    std::ifstream in(path(), std::ios::binary);
    bytes_.assign(std::istreambuf_iterator<char>(in), {});
  }

  std::filesystem::path path() const { return database_.path() / "log"; }
  void write_log(std::string_view bytes) {
    database_.close();
    std::ofstream(path(), std::ios::binary) << bytes;
  }
  uint64_t triples_with(std::string_view bytes) {
    write_log(bytes);
    return describe_store(database_.path()).triples;
  }

  StoredDatabase database_{""};
  std::vector<size_t> ends_;
  std::string bytes_;
};

TEST_F(Log, TornAtAnyByteKeepsExactlyItsWholeRecordsAndTakesMore) {
  for (size_t size = 0; size <= bytes_.size(); ++size) {
    const auto whole = static_cast<uint64_t>(std::ranges::count_if(ends_, [&](size_t end) { return end <= size; }));
    ASSERT_EQ(triples_with(bytes_.substr(0, size)), 2 * whole) << size;
    database_.reopen();
    database_.update("INSERT DATA { :z :v 99 }");
    ASSERT_EQ(describe_store(database_.path()).triples, 2 * whole + 1) << size;
  }
}

TEST_F(Log, WhoseLastSectorsWereNeverWrittenKeepsItsOtherRecords) {
  for (const size_t written : {ends_[1], (bytes_.size() - 9) / 512 * 512}) {
    ASSERT_GE(written, ends_[1]);
    EXPECT_EQ(triples_with(bytes_.substr(0, written) + std::string(bytes_.size() - written, '\0')), 4U);
  }
}

TEST_F(Log, DamagedAtAnyByteIsReported) {
  for (size_t at = 0; at < bytes_.size(); ++at) {
    std::string damaged = bytes_;
    damaged[at] ^= 0x10;
    write_log(damaged);
    ASSERT_THAT([&] { database_.reopen(); }, testing::ThrowsMessage<Error>(testing::HasSubstr("log has a bad record")))
        << at;
  }
  write_log(std::string(ends_[0], '\0') + bytes_.substr(ends_[0]));
  EXPECT_THROW(std::ignore = verify_store(database_.path()), Error);
}

TEST_F(Log, IsSyncedOnceBeforeACommitReturns) {
  database_.reopen();
  const int before = syncs_done;
  database_.update("INSERT DATA { :z :v 99 } ; INSERT DATA { :z :v 98 }");
  EXPECT_EQ(syncs_done - before, 1);
}

TEST_F(Log, ThatCannotBeSyncedLosesOnlyThatRequest) {
  database_.reopen();
  syncs_to_fail = 1;
  EXPECT_THAT([&] { database_.update("DELETE WHERE { :a1 ?p ?o } ; INSERT DATA { :y :v 98 }"); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("Input/output error")));
  EXPECT_EQ(std::filesystem::file_size(path()), bytes_.size());
  database_.update("INSERT DATA { :z :v 99 }");
  for (int round = 0; round < 2; ++round, database_.reopen())
    EXPECT_EQ(cells_of(*database_, logged_values), "10 11 20 21 30 31 99");
}

TEST_F(Log, WhoseLastRecordWasUndoneIsReadAgainByWhoeverSawIt) {
  const Database reader = database_.engine().open(database_.path());
  write_log(bytes_.substr(0, ends_[1]));
  database_.reopen();
  database_.update("INSERT DATA { :c3 :v 40 . :d3 :v 41 . :e3 :v 42 }");
  EXPECT_TRUE(reader.refresh());
  EXPECT_EQ(cells_of(reader, logged_values), "10 11 20 21 40 41 42");
}

/// While it lives no file can grow past that size, as on a full disk.
class FullDisk {
 public:
  explicit FullDisk(uint64_t size) : old_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &old_limit_);
    const rlimit limit{size, old_limit_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  FullDisk(const FullDisk&) = delete;
  FullDisk& operator=(const FullDisk&) = delete;
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &old_limit_);
    std::ignore = std::signal(SIGXFSZ, old_handler_);
  }

 private:
  void (*old_handler_)(int);
  rlimit old_limit_{};
};

TEST_F(Log, OnAFullDiskLosesOnlyTheRequestOrTheCompaction) {
  database_.reopen();
  {
    const FullDisk full(bytes_.size() + 40);
    EXPECT_THROW(database_.update("INSERT DATA { :y :v 98 }"), Error);
  }
  {
    // The terms of the request that does not fit must not weigh on the next.
    const FullDisk nearly_full(bytes_.size() + 2000);
    EXPECT_THROW(database_.update("INSERT DATA { :y :v '" + std::string(5000, 'y') + "' }"), Error);
    EXPECT_NO_THROW(database_.update("INSERT DATA { :y :w 97 }"));
  }
  {
    const FullDisk full(100);
    EXPECT_THROW(database_->compact(), Error);
  }
  database_.update("INSERT DATA { :z :v 99 }");
  for (int round = 0; round < 2; ++round, database_.reopen())
    EXPECT_EQ(cells_of(*database_, logged_values), "10 11 20 21 30 31 99");
}

}  // namespace
}  // namespace asterism
