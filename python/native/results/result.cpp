#include "python/native/results/result.h"

#include <algorithm>

namespace asterism::python {
namespace {

[[noreturn]] void refuse_second_reading() {
  throw Error(ErrorKind::usage, "a result can be read only once, and this one has been begun; run the query again");
}

}  // namespace

Result::Result(std::shared_ptr<const Scope> scope, BatchQueue::Query query) : queue_(std::move(scope)) {
  queue_.start(std::move(query));
  surveys_.resize(header().columns.size());
}

/// A batch may be lost with an exception, so after one the result gives no more rows.
template <class Work>
auto Result::exclusively(const Work& work) {
  queue_.scope().check();
  if (is_busy_.exchange(true)) throw Error(ErrorKind::usage, "another thread is reading the result");
  const std::unique_ptr<Result, void (*)(Result*)> release(this, [](Result* result) { result->is_busy_ = false; });
  rethrow_failure();
  try {
    return work();
  } catch (const Error&) {
    failure_ = std::current_exception();
    queue_.cancel();
    throw;
  } catch (const std::exception&) {
    // Python's own exceptions, such as KeyboardInterrupt, are raised only once.
    failure_ = std::make_exception_ptr(Error(ErrorKind::cancelled, "cancelled"));
    queue_.cancel();
    throw;
  }
}

void Result::rethrow_failure() const {
  queue_.scope().check();
  if (failure_) std::rethrow_exception(failure_);
}

Result::Reader Result::new_reader() {
  queue_.scope().check();
  if (reader_ != 0) refuse_second_reading();
  return ++last_reader_;
}

std::optional<Batch> Result::take(Reader reader) {
  if (Reader first = 0; !reader_.compare_exchange_strong(first, reader) && first != reader) refuse_second_reading();
  return exclusively([&] {
    std::optional<Batch> batch = ahead_.pop();
    return batch ? std::move(batch) : queue_.pop();
  });
}

void Result::abandon(Reader reader) {
  if (reader_ == reader) cancel();
}

void Result::cancel() {
  if (!queue_.scope().is_inherited()) queue_.cancel();
}

bool Result::read_ahead() {
  std::optional<Batch> batch = queue_.pop();
  all_is_ahead_ = !batch;
  if (!batch) return false;
  for (size_t column = 0; column < surveys_.size(); ++column) surveys_[column].add(*batch, column);
  ahead_.push(std::move(*batch));
  return true;
}

std::optional<Result::Preview> Result::preview(size_t rows) {
  if (reader_ != 0) return std::nullopt;
  return exclusively([&] {
    Preview preview;
    const std::deque<Batch>& first = ahead_.in_memory();
    for (size_t count = 0; count <= rows; count += preview.batches.back().rows) {
      if (preview.batches.size() == first.size() && (ahead_.memory_is_full() || !read_ahead())) {
        preview.is_whole = !ahead_.memory_is_full();
        break;
      }
      preview.batches.push_back(first[preview.batches.size()]);
    }
    return preview;
  });
}

std::vector<ColumnType> Result::column_types() {
  if (reader_ != 0) refuse_second_reading();
  return exclusively([&] {
    while (!all_is_ahead_ && !std::ranges::all_of(surveys_, &ColumnSurvey::is_settled)) read_ahead();
    std::vector<ColumnType> types(surveys_.size());
    std::ranges::transform(surveys_, types.begin(), &ColumnSurvey::type);
    return types;
  });
}

}  // namespace asterism::python
