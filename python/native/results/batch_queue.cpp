#include "python/native/results/batch_queue.h"

#include "python/native/work/gil.h"

namespace asterism::python {

void BatchQueue::start(Query query) {
  job_.start([this, query = std::move(query)] { query(*this, job_.stop()); });
  // The header wakes nobody. So a short query wakes its reader only once, when it has ended.
  std::chrono::milliseconds wait(2);
  std::unique_lock lock(job_.mutex);
  while (!header_ && job_.is_running()) {
    if (job_.changed.wait_for(lock, wait) == std::cv_status::no_timeout) continue;
    wait = std::min(2 * wait, patience);
    lock.unlock();
    look_for_signals();
    lock.lock();
  }
  if (header_) return;
  lock.unlock();
  job_.finish();
}

void BatchQueue::begin(const ResultHeader& header) {
  const std::lock_guard lock(job_.mutex);
  header_ = header;
}

void BatchQueue::add(const RowBlock& block) {
  // An ordered result comes from one thread at a time, so it has only one builder and keeps its order.
  std::unique_lock lock(job_.mutex);
  if (idle_builders_.empty()) idle_builders_.emplace_back(header_->columns.size());
  BatchBuilder builder = std::move(idle_builders_.back());
  idle_builders_.pop_back();
  for (size_t row = 0; row < block.rows;) {
    const bool is_awaited = reader_is_starving_;
    lock.unlock();
    row = builder.append(block, row);
    std::optional<Batch> batch;
    if (builder.is_full() || is_awaited) batch = builder.take();
    lock.lock();
    if (!batch) continue;
    job_.changed.wait(lock, [&] { return batches_.size() < most_batches || job_.stop().raised(); });
    job_.stop().check();
    batches_.push_back(std::move(*batch));
    reader_is_starving_ = false;
    job_.changed.notify_all();
    if (spent_batches_.empty()) continue;
    builder.reuse(std::move(spent_batches_.back()));
    spent_batches_.pop_back();
  }
  idle_builders_.push_back(std::move(builder));
}

void BatchQueue::end() {
  const std::lock_guard lock(job_.mutex);
  take_partial_batches();
  idle_builders_.clear();
  spent_batches_.clear();
  has_ended_ = true;
}

void BatchQueue::give_back(Batch spent) {
  const std::lock_guard lock(job_.mutex);
  if (!has_ended_ && spent_batches_.size() < most_batches) spent_batches_.push_back(std::move(spent));
}

void BatchQueue::take_partial_batches() {
  for (BatchBuilder& builder : idle_builders_) {
    if (!builder.is_empty()) batches_.push_back(builder.take());
  }
}

void BatchQueue::look_for_signals() try {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_look_) return;
  next_look_ = now + patience;
  handle_signals();
} catch (const std::exception&) {
  cancel();
  throw;
}

std::optional<Batch> BatchQueue::pop() {
  while (true) {
    look_for_signals();
    std::unique_lock lock(job_.mutex);
    const bool has_news = job_.changed.wait_for(
        lock, patience, [&] { return !batches_.empty() || !job_.is_running() || job_.stop().raised(); });
    scope().check();
    job_.stop().check();
    if (job_.failure()) std::rethrow_exception(job_.failure());
    if (!has_news) take_partial_batches();
    reader_is_starving_ = batches_.empty();
    if (!batches_.empty()) {
      Batch batch = std::move(batches_.front());
      batches_.pop_front();
      job_.changed.notify_all();
      return batch;
    }
    if (!job_.is_running()) return std::nullopt;
  }
}

}  // namespace asterism::python
