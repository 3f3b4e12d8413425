#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "runtime/collectors/group_table.h"
#include "runtime/execution/inbox.h"
#include "runtime/scheduling/window.h"

namespace asterism {

/// One channel on one rank. It takes rows from this rank's stages to the inboxes of their shards, here or elsewhere.
class Shuffle {
 public:
  /// `last_writer` is the last pipeline that writes to the channel.
  Shuffle(QueryContext& query, ChannelIndex index, size_t last_writer, MemoryLease& memory);

  const Channel& channel() const { return channel_; }
  MemoryLease& memory() { return memory_; }
  Window& window() { return window_; }
  /// Null for a shard of another rank.
  Inbox* inbox(uint32_t shard) { return inboxes_[shard].get(); }
  void add_sender(uint32_t shard, Stage& stage);
  void open();
  /// From now on nobody waits for the channel's readers.
  void lift_windows();
  /// A bit for each id, which all senders on that shard share.
  uint64_t* seen_bits(uint32_t shard);

  /// Follows the channel's route; `to` counts only where that leaves a choice. Waits while a destination is behind.
  void route(uint32_t from, uint32_t to, Batch batch);
  /// Returns whether it has used up the rows: as the result's, in the master's collector or as text for it.
  bool lend(uint32_t from, const Batch& batch);
  void route_groups(uint32_t from, std::unique_ptr<GroupTable> groups);
  /// For groups that a thread has no room for. They go to their shards now, or else to disk.
  void shed_groups(uint32_t from, const GroupTable& groups);
  void send_round(uint32_t from, std::vector<std::string> messages);
  void count_searched(uint64_t terms) { searched_terms_ += terms; }
  /// Takes a message from another rank's shuffle to the right one among these.
  static void dispatch(std::deque<Shuffle>& shuffles, uint32_t rank, std::string message);

  // These need the crew's mutex.
  void note_sender_done(uint32_t shard);
  /// Stops the stages whose rows can only go to this shard.
  void halt_senders_to(uint32_t shard);

  ExecutionFigures::Channel figures() const;
  /// Drops whatever refers to the rows of other channels.
  void clear() { inboxes_.clear(); }

 private:
  enum class Kind : uint32_t { rows, text, groups, round, end, credit };
  struct Envelope {
    Kind kind;
    ChannelIndex channel;
    uint32_t from;
    uint32_t to;
    uint32_t rows = 0;  ///< That a text counts for.
  };
  class Ticket;

  bool is_local() const { return std::holds_alternative<route::Local>(channel_.route); }
  bool reaches(uint32_t shard) const;
  void count_shipped(uint32_t from, uint32_t to, uint64_t bytes);
  void send(uint32_t from, uint32_t to, Batch batch);
  void send_text(uint32_t from, const Batch& batch);
  void send_groups(uint32_t from, const GroupTable& groups);
  void send_message(Kind kind, uint32_t from, uint32_t to, std::string message);
  void mail(uint32_t rank, Envelope envelope, std::string message);
  void receive(uint32_t rank, Envelope envelope, std::string message);
  void end_inboxes();

  QueryContext& query_;
  const ChannelIndex index_;
  const Channel& channel_;
  MemoryLease& memory_;
  Window window_;
  std::vector<std::unique_ptr<Inbox>> inboxes_;
  std::vector<std::vector<Stage*>> senders_;
  std::vector<size_t> working_senders_;  ///< For each shard if the route is local; otherwise the first counts all.
  std::mutex seen_mutex_;
  std::map<uint32_t, Buffer> seen_;  ///< By shard.
  std::atomic<uint64_t> bytes_shipped_{0};
  std::atomic<uint64_t> search_rounds_{0};
  std::atomic<uint64_t> searched_terms_{0};
};

}  // namespace asterism
