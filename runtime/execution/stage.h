#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "runtime/execution/query_context.h"
#include "runtime/rows/batch.h"

namespace asterism {

class Inbox;
class Lane;
class Shuffle;

/// One pipeline on one shard. It hands out morsels of its source, once the tables that it probes are ready.
class Stage final : public TaskSource {
 public:
  Stage(QueryContext& query, uint32_t index, uint32_t shard, std::deque<Shuffle>& shuffles);
  ~Stage() override;

  // For its lanes.
  QueryContext& query() const { return query_; }
  const Pipeline& pipeline() const { return pipeline_; }
  uint32_t shard() const { return shard_; }
  Shuffle& output() const;
  const void* view_of(ChannelIndex channel) const;
  const std::atomic<uint8_t>& halted() const { return halted_; }

  double seconds() const { return seconds_; }

  // These need the crew's mutex.
  void add_input(const std::shared_ptr<const Batch>& batch);
  void end_input();
  void note_view_ready();
  /// Nobody needs its rows any more.
  void halt();
  bool has_task() const override;
  bool is_held_up() const override;
  void run_task(std::unique_lock<std::mutex>& lock) override;

 private:
  /// Rows of a batch, or of the index if there is none.
  struct Work {
    std::shared_ptr<const Batch> batch;
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  void add_table(const ConstantTable& table);
  void add_source_rows(uint64_t rows);
  void add_work(Work work);
  Work take_morsel();
  void run_morsel(std::unique_lock<std::mutex>& lock);
  void finish(std::unique_lock<std::mutex>& lock);

  QueryContext& query_;
  const uint32_t index_;
  const uint32_t shard_;
  const Pipeline& pipeline_;
  std::deque<Shuffle>& shuffles_;
  std::vector<Inbox*> used_;

  std::deque<Work> queue_;
  uint64_t queued_rows_ = 0;
  uint64_t done_rows_ = 0;
  uint64_t last_morsel_ = 0;
  double seconds_per_row_ = 0;
  double seconds_ = 0;
  double code_seconds_ = 0;
  size_t views_missing_ = 0;
  unsigned active_ = 0;
  bool input_open_ = false;
  bool finishing_ = false;
  std::atomic<uint8_t> halted_{0};

  std::vector<std::unique_ptr<Lane>> idle_lanes_;
};

}  // namespace asterism
