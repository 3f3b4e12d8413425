#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "frontend/rdf/chunk_output.h"
#include "frontend/rdf/reader.h"

namespace asterism {

/// Puts the reports of chunks back in the input's order, so that line numbers are known, and the warnings and the
/// first error are the same for any number of threads. Safe to use from many threads.
class ReportQueue {
 public:
  struct Entry {
    std::shared_ptr<const Document> document;
    ChunkReport report;
    std::exception_ptr failure;  ///< One that has no place in the text.
  };

  explicit ReportQueue(const ReadOptions& options) : options_(options) {}

  /// Each position, from 0, is submitted once.
  void submit(uint64_t position, Entry entry);
  void warn(const Error& warning);
  void report_progress(uint64_t bytes_read, uint64_t total);

  bool failed() const { return failed_.load(std::memory_order_relaxed); }
  /// Throws the first failure, if there was one. For when all threads have ended.
  ReadSummary summary() const;

 private:
  void publish(const Entry& entry);
  void warn_once(Leniency leniency, const Error& warning);
  Error placed_in_file(const Error& error) const;

  const ReadOptions& options_;
  std::mutex mutex_;
  std::map<uint64_t, Entry> waiting_;
  uint64_t next_position_ = 0;
  std::shared_ptr<const Document> document_;
  uint64_t lines_before_ = 0;
  uint64_t columns_before_ = 0;
  std::map<Leniency, std::set<std::string>> warned_;
  ReadSummary summary_;
  std::exception_ptr failure_;
  std::atomic<bool> failed_ = false;
};

}  // namespace asterism
