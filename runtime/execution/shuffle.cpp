#include "runtime/execution/shuffle.h"

#include "runtime/execution/batch_codec.h"
#include "runtime/execution/stage.h"
#include "runtime/rows/owner.h"
#include "runtime/transport/spare_messages.h"

namespace asterism {

/// The credit for a batch that went to, or came from, one rank.
class Shuffle::Ticket final : public Credit {
 public:
  Ticket(Shuffle& shuffle, uint32_t sender) : shuffle_(shuffle), sender_(sender) {}
  Ticket(const Ticket&) = delete;
  Ticket& operator=(const Ticket&) = delete;
  ~Ticket() override {
    if (sender_ == shuffle_.query_.placement.rank) {
      shuffle_.window_.release(sender_);
    } else if (!shuffle_.query_.stop.raised()) {
      shuffle_.mail(sender_, {Kind::credit, shuffle_.index_, 0, 0}, {});
    }
  }

 private:
  Shuffle& shuffle_;
  uint32_t sender_;
};

Shuffle::Shuffle(QueryContext& query, ChannelIndex index, size_t last_writer, MemoryLease& memory)
    : query_(query),
      index_(index),
      channel_(query.program.channels[index]),
      memory_(memory),
      window_(query.crew, query.placement.workers + 1, 16 + 4 * query.workforce.threads),
      inboxes_(query.placement.shards + 1),
      senders_(query.placement.shards),
      working_senders_(query.placement.shards) {
  const Placement& placement = query.placement;
  for (uint32_t shard = 0; shard <= placement.master(); ++shard) {
    const bool has_end = (shard == placement.master()) == std::holds_alternative<route::Master>(channel_.route);
    if (!has_end || !placement.is_here(shard)) continue;
    const uint32_t senders = is_local() ? 1 : reaches(shard) ? placement.hosts() : 0;
    inboxes_[shard] = std::make_unique<Inbox>(query, *this, shard, query.priority(last_writer, true, shard), senders);
  }
}

bool Shuffle::reaches(uint32_t shard) const {
  if (std::holds_alternative<route::Master>(channel_.route)) return shard == query_.placement.master();
  return std::holds_alternative<route::FirstShard>(channel_.route) ? shard == 0 : shard != query_.placement.master();
}

void Shuffle::add_sender(uint32_t shard, Stage& stage) {
  senders_[shard].push_back(&stage);
  ++working_senders_[is_local() ? shard : 0];
}

void Shuffle::open() {
  for (const auto& inbox : inboxes_) {
    if (inbox) inbox->open();
  }
}

void Shuffle::lift_windows() {
  window_.lift();
  for (const auto& inbox : inboxes_) {
    if (inbox) inbox->unread().lift();
  }
}

uint64_t* Shuffle::seen_bits(uint32_t shard) {
  const std::lock_guard lock(seen_mutex_);
  Buffer& bits = seen_[shard];
  if (bits.size() == 0) bits = Buffer::zeros(query_.store.dictionary().size() / 64 + 1, memory_);
  return bits.data();
}

void Shuffle::count_shipped(uint32_t from, uint32_t to, uint64_t bytes) {
  if (from != to && to != query_.placement.master()) bytes_shipped_ += bytes;
}

void Shuffle::mail(uint32_t rank, Envelope envelope, std::string message) {
  append_bytes(message, envelope);
  query_.send(rank, std::move(message));
}

void Shuffle::send(uint32_t from, uint32_t to, Batch batch) {
  const uint32_t rank = query_.placement.rank_of(to);
  window_.acquire(rank);
  query_.stop.check();
  if (Inbox* inbox = inboxes_[to].get()) {
    batch.credit = std::make_unique<Ticket>(*this, rank);
    if (from != to && to != query_.placement.master()) bytes_shipped_ += encoded_size(batch, channel_);
    inbox->use([&](Collector& collector) { collector.add(std::move(batch)); });
  } else {
    std::string bytes = encode_batch(batch, channel_, query_.terms);
    count_shipped(from, to, bytes.size());
    mail(rank, {Kind::rows, index_, from, to}, std::move(bytes));
  }
}

void Shuffle::route(uint32_t from, uint32_t to, Batch batch) {
  if (is_local() || std::holds_alternative<route::Broadcast>(channel_.route)) to = from;
  if (std::holds_alternative<route::FirstShard>(channel_.route)) to = 0;
  if (std::holds_alternative<route::Master>(channel_.route)) to = query_.placement.master();
  if (std::holds_alternative<route::Broadcast>(channel_.route)) {
    const size_t words = batch.rows * channel_.width;
    for (uint32_t step = 1; step < query_.placement.shards; ++step) {
      Batch copy{Buffer(words, memory_), batch.rows};
      std::copy_n(batch.words.data(), words, copy.words.data());
      send(from, (from + step) % query_.placement.shards, std::move(copy));
    }
  }
  send(from, to, std::move(batch));
}

bool Shuffle::lend(uint32_t from, const Batch& batch) {
  // So few rows take the master less time than a worker needs to set out.
  constexpr size_t fewest_encoded_rows = 64;
  bool used = false;
  query_.stop.check();
  if (Inbox* inbox = inboxes_.back().get()) {
    inbox->use([&](Collector& collector) { used = collector.read(batch); });
  } else if (query_.encoder != nullptr && reaches(query_.placement.master()) && batch.rows >= fewest_encoded_rows) {
    send_text(from, batch);
    used = true;
  }
  return used;
}

void Shuffle::send_text(uint32_t from, const Batch& batch) {
  // Each message wakes two of the master's threads, which takes about as long as it takes them to receive one piece.
  constexpr size_t least_message = size_t{384} << 10;
  auto uncounted = static_cast<uint32_t>(batch.rows);
  std::string message;
  const auto pass_on = [&] {
    window_.acquire(0);
    query_.stop.check();
    mail(0, {Kind::text, index_, from, query_.placement.master(), std::exchange(uncounted, 0)},
         std::exchange(message, {}));
  };
  query_.encoder->encode({batch.words.data(), batch.rows, channel_.width, &batch.resolver(query_.terms)},
                         [&](std::string_view piece) {
                           if (message.empty()) (message = spare_message(piece.size())).clear();
                           if (message.append(piece).size() >= least_message) pass_on();
                         });
  if (!message.empty()) pass_on();
}

void Shuffle::send_message(Kind kind, uint32_t from, uint32_t to, std::string message) {
  const uint32_t rank = query_.placement.rank_of(to);
  if (kind == Kind::groups) window_.acquire(rank);
  query_.stop.check();
  count_shipped(from, to, message.size());
  if (inboxes_[to]) {
    receive(rank, {kind, index_, from, to}, std::move(message));
  } else {
    mail(rank, {kind, index_, from, to}, std::move(message));
  }
}

void Shuffle::route_groups(uint32_t from, std::unique_ptr<GroupTable> groups) {
  if (!is_local()) return send_groups(from, *groups);
  inboxes_[from]->use([&](Collector& collector) { collector.add_groups(std::move(groups)); });
}

void Shuffle::shed_groups(uint32_t from, const GroupTable& groups) {
  if (!is_local()) return send_groups(from, groups);
  inboxes_[from]->use([&](Collector& collector) { collector.spill_groups(groups); });
}

void Shuffle::send_groups(uint32_t from, const GroupTable& groups) {
  const auto* by_owner = std::get_if<route::Owner>(&channel_.route);
  const uint32_t shards = query_.placement.shards;
  std::vector<std::string> messages(shards);
  for (size_t slot = 0; slot < groups.slot_count(); ++slot) {
    uint64_t* const entry = groups.entry_at(slot);
    if (entry == nullptr) continue;
    const uint32_t to =
        by_owner != nullptr ? owner_of(GroupTable::keys_of(entry)[by_owner->key], query_.terms, shards) : 0;
    groups.encode(entry, messages[to]);
    if (messages[to].size() >= batch_words * 8) send_message(Kind::groups, from, to, std::exchange(messages[to], {}));
  }
  for (uint32_t to = 0; to < shards; ++to) {
    if (!messages[to].empty()) send_message(Kind::groups, from, to, std::move(messages[to]));
  }
}

void Shuffle::send_round(uint32_t from, std::vector<std::string> messages) {
  search_rounds_ += from == 0 ? 1 : 0;
  for (uint32_t to = 0; to < messages.size(); ++to) send_message(Kind::round, from, to, std::move(messages[to]));
}

void Shuffle::dispatch(std::deque<Shuffle>& shuffles, uint32_t rank, std::string message) {
  const size_t size = message.size() - sizeof(Envelope);
  const auto envelope = from_bytes<Envelope>(std::string_view(message).substr(size));
  message.resize(size);
  shuffles.at(envelope.channel).receive(rank, envelope, std::move(message));
}

void Shuffle::receive(uint32_t rank, Envelope envelope, std::string message) {
  if (envelope.kind == Kind::credit) return window_.release(rank);
  if (envelope.kind == Kind::end) {
    const std::lock_guard lock(query_.crew.mutex());
    end_inboxes();
    return query_.crew.recruit();
  }
  // A function must be copyable, and the credit goes back even if the inbox has closed.
  const auto credit = std::make_shared<std::unique_ptr<Credit>>();
  if (envelope.kind != Kind::round) *credit = std::make_unique<Ticket>(*this, rank);
  inboxes_.at(envelope.to)->post([this, envelope, credit, message = std::move(message)](Collector& collector) mutable {
    if (envelope.kind == Kind::text) {
      collector.add_text(message, envelope.rows);
    } else if (envelope.kind == Kind::rows) {
      Batch batch = decode_batch(message, channel_, query_.terms, memory_);
      batch.credit = std::move(*credit);
      collector.add(std::move(batch));
    } else {
      return collector.add_message(envelope.from, std::move(message));
    }
    recycle_message(std::move(message));
  });
}

void Shuffle::end_inboxes() {
  for (uint32_t shard = 0; shard < inboxes_.size(); ++shard) {
    if (inboxes_[shard] && reaches(shard)) inboxes_[shard]->note_end();
  }
}

void Shuffle::note_sender_done(uint32_t shard) {
  if (--working_senders_[is_local() ? shard : 0] != 0) return;
  {
    const std::lock_guard lock(seen_mutex_);
    is_local() ? void(seen_.erase(shard)) : seen_.clear();
  }
  if (is_local()) return inboxes_[shard]->note_end();
  const Placement& placement = query_.placement;
  for (uint32_t to = 0; to <= placement.master(); ++to) {
    const bool first_of_its_rank = to < placement.hosts() || to == placement.master();
    if (first_of_its_rank && reaches(to) && !placement.is_here(to)) {
      mail(placement.rank_of(to), {Kind::end, index_, shard, to}, {});
    }
  }
  end_inboxes();
}

void Shuffle::halt_senders_to(uint32_t shard) {
  if (!is_local()) return;
  for (Stage* sender : senders_[shard]) sender->halt();
}

ExecutionFigures::Channel Shuffle::figures() const {
  const bool crosses = !is_local() && !std::holds_alternative<route::Master>(channel_.route);
  return {bytes_shipped_, search_rounds_ + (crosses ? 1 : 0), searched_terms_};
}

}  // namespace asterism
