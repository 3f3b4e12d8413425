#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "frontend/results/result_sink.h"

namespace asterism::bench {

/// A checksum of a result's terms, by which two builds can be compared although their ids differ.
///
/// It is the same for any order of rows and columns. A term's kind, text, datatype and language all count, except that
/// the labels of blank nodes are each store's own.
class TermChecksumSink : public ResultSink {
 public:
  /// `copy`, if there is one, gets the result as well.
  explicit TermChecksumSink(ResultSink* copy = nullptr) : copy_(copy) {}

  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override;

  uint64_t rows() const { return rows_; }
  uint64_t checksum() const { return checksum_; }

 private:
  ResultSink* copy_;
  std::vector<uint64_t> column_seeds_;
  std::atomic<uint64_t> rows_ = 0;
  std::atomic<uint64_t> checksum_ = 0;
};

}  // namespace asterism::bench
