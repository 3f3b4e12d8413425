#include "runtime/execution/inbox.h"

#include "runtime/execution/shuffle.h"
#include "runtime/execution/stage.h"

namespace asterism {
namespace {

/// An inbox's window has only the one place of this rank.
constexpr uint32_t own_readers = 0;

class UnreadTicket final : public Credit {
 public:
  explicit UnreadTicket(Window& unread) : unread_(unread) { unread.enter(own_readers); }
  UnreadTicket(const UnreadTicket&) = delete;
  UnreadTicket& operator=(const UnreadTicket&) = delete;
  ~UnreadTicket() override { unread_.release(own_readers); }

 private:
  Window& unread_;
};

}  // namespace

Inbox::Inbox(QueryContext& query, Shuffle& shuffle, uint32_t shard, uint64_t priority, uint32_t senders)
    : TaskSource(priority),
      query_(query),
      shuffle_(shuffle),
      shard_(shard),
      unread_(query.crew, 1, most_unread_batches(shuffle.memory(), query.store)),
      ends_missing_(senders) {}

bool Inbox::searches() const { return std::holds_alternative<collect::Search>(shuffle_.channel().collection); }

void Inbox::add_user(Stage& stage, bool reads) {
  (reads ? readers_ : viewers_).push_back(&stage);
  ++users_;
}

void Inbox::open() {
  ++query_.open_parts;
  collector_ = make_collector(
      {shuffle_.channel(), shard_, query_.store, query_.terms, shuffle_.memory(), query_.stop, query_.workforce, *this},
      query_.sink);
  const std::lock_guard lock(query_.crew.mutex());
  query_.crew.offer(*this);
}

void Inbox::use(const std::function<void(Collector&)>& action) {
  if (!closed_) action(*collector_);
}

void Inbox::post(std::function<void(Collector&)> action) {
  const std::lock_guard lock(query_.crew.mutex());
  mail_.push_back(std::move(action));
  query_.crew.offer(*this);
  query_.crew.recruit();
}

void Inbox::note_end() {
  --ends_missing_;
  query_.crew.offer(*this);
}

bool Inbox::has_task() const {
  // A shard's messages of two rounds of a search must not overtake each other.
  const bool in_order = shuffle_.channel().ordered || searches();
  if (!mail_.empty()) return active_ < (in_order ? 1 : query_.workforce.threads);
  return ends_missing_ == 0 && active_ == 0 && !finishing_;
}

void Inbox::run_task(std::unique_lock<std::mutex>& lock) {
  std::function<void(Collector&)> action = [](Collector& collector) { collector.finish(); };
  if (mail_.empty()) {
    finishing_ = true;
  } else {
    action = std::move(mail_.front());
    mail_.pop_front();
  }
  ++active_;
  query_.crew.unlocked(lock, [&] { use(std::exchange(action, nullptr)); });
  --active_;
  query_.crew.offer(*this);
  // Until a search is complete, other shards need this one's part in it.
  if (finishing_ && active_ == 0 && (complete_ || !searches()) && !std::exchange(done_, true)) query_.note_part_done();
}

void Inbox::emit(Batch batch) {
  if (!batch.credit) batch.credit = std::make_unique<UnreadTicket>(unread_);
  const auto shared = std::make_shared<const Batch>(std::move(batch));
  const std::lock_guard lock(query_.crew.mutex());
  for (Stage* reader : readers_) reader->add_input(shared);
  query_.crew.recruit();
}

bool Inbox::await_readers() {
  unread_.await_room(own_readers);
  query_.stop.check();
  return !closed_;
}

void Inbox::complete() {
  if (shard_ == query_.placement.master()) return query_.crew.end(nullptr);
  const std::lock_guard lock(query_.crew.mutex());
  if (std::exchange(complete_, true)) return;
  if (searches()) shuffle_.count_searched(collector_->searched_terms());
  for (Stage* reader : readers_) reader->end_input();
  for (Stage* viewer : viewers_) viewer->note_view_ready();
  close();
}

void Inbox::send_round(std::vector<std::string> messages) { shuffle_.send_round(shard_, std::move(messages)); }

void Inbox::wait_aside(const std::function<void()>& wait) {
  // The thread has to get its core back before it can report a failure.
  std::exception_ptr failure;
  query_.crew.wait_aside([&] {
    try {
      wait();
    } catch (...) {
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void Inbox::warn(std::string warning) {
  constexpr size_t most_warnings = 20;
  const std::lock_guard lock(query_.crew.mutex());
  if (query_.warnings.size() < most_warnings) query_.warnings.push_back(std::move(warning));
}

void Inbox::close() {
  closed_ = true;
  shuffle_.halt_senders_to(shard_);
}

void Inbox::note_user_done() {
  if (--users_ != 0) return;
  // Other shards need this one's part in a search.
  if (!searches()) close();
  if (complete_ && finishing_ && active_ == 0) collector_.reset();
}

}  // namespace asterism
