#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/results/result_sink.h"
#if __has_include("frontend/results/row_encoder.h")
#include "frontend/results/row_encoder.h"
#endif

namespace asterism::bench {

/// Reads every cell, at little cost. The checksum is the same for any order of rows and columns.
class ChecksumSink : public ResultSink {
 public:
  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override {}

  uint64_t rows() const { return rows_; }
  uint64_t checksum() const { return checksum_; }

 private:
  std::vector<uint64_t> weights_;
  std::atomic<uint64_t> rows_ = 0;
  std::atomic<uint64_t> checksum_ = 0;
};

/// Takes the one number of a query that counts.
class CountSink : public ResultSink {
 public:
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override;
  void end() override {}

  /// Throws if there was none.
  uint64_t count() const { return std::stoull(text_); }

 private:
  std::string text_;
};

#if !__has_include("frontend/results/row_encoder.h")
/// For older commits, whose workers encode no rows.
class ForwardingSink : public ResultSink {
 public:
  void add(const RowBlock& block) override { target().add(block); }
  void end() override { target().end(); }

 private:
  virtual ResultSink& target() const = 0;
};
#endif

/// Writes a result of any kind as text: a graph as N-Triples, and the others as TSV.
class TextSink : public ForwardingSink {
 public:
  explicit TextSink(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

  void begin(const ResultHeader& header) override;

 private:
  ResultSink& target() const override { return *writer_; }

  std::function<void(std::string_view)> write_;
  std::unique_ptr<ResultSink> writer_;
};

/// The JSON members that describe an answer.
std::string checksum_members(uint64_t rows, uint64_t checksum);

}  // namespace asterism::bench
