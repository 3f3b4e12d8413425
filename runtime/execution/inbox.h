#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "runtime/collectors/collector.h"
#include "runtime/execution/query_context.h"
#include "runtime/scheduling/window.h"

namespace asterism {

class Shuffle;
class Stage;

/// One channel's receiving end on one shard. It runs the collector, and hands its results to the stages that read them.
class Inbox final : public TaskSource, public CollectorOutput {
 public:
  Inbox(QueryContext& query, Shuffle& shuffle, uint32_t shard, uint64_t priority, uint32_t senders);

  /// A reader takes its batches; a stage that is none waits for its view.
  void add_user(Stage& stage, bool reads);
  /// Call once all inboxes have their users.
  void open();

  /// Runs the collector on this thread, unless nobody needs it any more. Call before the sender's end.
  void use(const std::function<void(Collector&)>& action);
  /// Has a thread of the crew do so.
  void post(std::function<void(Collector&)> action);
  const void* view() const { return collector_->view(); }
  /// The batches that the collector has made and its readers have yet to use up.
  Window& unread() { return unread_; }

  // These need the crew's mutex.
  void note_end();
  /// One of its stages will read no more.
  void note_user_done();
  bool has_task() const override;
  void run_task(std::unique_lock<std::mutex>& lock) override;

 private:
  void emit(Batch batch) override;
  bool await_readers() override;
  void complete() override;
  void send_round(std::vector<std::string> messages) override;
  void wait_aside(const std::function<void()>& wait) override;
  void warn(std::string warning) override;
  void close();
  bool searches() const;

  QueryContext& query_;
  Shuffle& shuffle_;
  const uint32_t shard_;
  Window unread_;
  std::unique_ptr<Collector> collector_;
  std::vector<Stage*> readers_;
  std::vector<Stage*> viewers_;
  std::deque<std::function<void(Collector&)>> mail_;
  uint32_t ends_missing_;
  size_t users_ = 0;
  unsigned active_ = 0;
  bool finishing_ = false;
  bool complete_ = false;
  bool done_ = false;
  std::atomic<bool> closed_{false};
};

}  // namespace asterism
