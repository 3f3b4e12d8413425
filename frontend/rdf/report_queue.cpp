#include "frontend/rdf/report_queue.h"

#include <utility>

namespace asterism {

void ReportQueue::submit(uint64_t position, Entry entry) {
  const std::lock_guard lock(mutex_);
  if (failure_) return;
  try {
    waiting_.emplace(position, std::move(entry));
    while (const auto next = waiting_.extract(next_position_)) {
      ++next_position_;
      publish(next.mapped());
    }
  } catch (...) {
    failure_ = std::current_exception();
    failed_ = true;
  }
}

void ReportQueue::publish(const Entry& entry) {
  if (entry.failure) std::rethrow_exception(entry.failure);
  if (std::exchange(document_, entry.document) != entry.document) lines_before_ = columns_before_ = 0;
  const ChunkReport& report = entry.report;
  summary_.statements += report.statements;
  for (const auto& [error, leniency] : report.remarks) {
    if (!leniency) ++summary_.skipped;
    if (!options_.on_warning) continue;
    leniency ? warn_once(*leniency, error) : options_.on_warning(placed_in_file(error));
  }
  if (report.fault) throw placed_in_file(*report.fault);
  lines_before_ += report.line_ends;
  columns_before_ = (report.line_ends == 0 ? columns_before_ : 0) + report.last_line_columns;
}

void ReportQueue::warn_once(Leniency leniency, const Error& warning) {
  std::set<std::string>& messages = warned_[leniency];
  std::string message = warning.what();
  if (messages.size() == most_warnings_of_a_kind || !messages.insert(message).second) return;
  if (messages.size() == most_warnings_of_a_kind) message += " (no more of this kind are reported)";
  options_.on_warning(placed_in_file({warning.kind(), message, warning.location()}));
}

Error ReportQueue::placed_in_file(const Error& error) const {
  TextLocation location = *error.location();
  location.file = document_->name;
  if (location.line == 1 && columns_before_ != 0) {
    location.column += columns_before_;
    location.line_text.clear();
  }
  location.line += lines_before_;
  return {error.kind(), error.what(), std::move(location)};
}

void ReportQueue::warn(const Error& warning) {
  const std::lock_guard lock(mutex_);
  if (options_.on_warning) options_.on_warning(warning);
}

void ReportQueue::report_progress(uint64_t bytes_read, uint64_t total) {
  const std::lock_guard lock(mutex_);
  if (options_.on_progress) options_.on_progress(bytes_read, total);
}

ReadSummary ReportQueue::summary() const {
  if (failure_) std::rethrow_exception(failure_);
  return summary_;
}

}  // namespace asterism
