#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/results/prefix_table.h"
#include "frontend/results/result_writer.h"
#include "frontend/results/shared_output.h"

namespace asterism {

/// Writes rows for people to read. It holds a page of them at a time to choose the columns' widths, and repeats the
/// heading where a later page needs other widths.
class TableWriter : public ResultSink {
 public:
  TableWriter(const WriterOptions& options, std::function<void(std::string_view)> write);

  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override;
  bool keeps_cells() const override { return false; }

 private:
  std::string cell_text(TermView term) const;
  std::vector<size_t> fitted_widths() const;
  void write_page();
  void append_cells(std::string& out, const std::string* cells) const;
  void append_rule(std::string& out, std::string_view left, std::string_view middle, std::string_view right) const;

  const PrefixTable prefixes_;
  const size_t terminal_width_;
  SharedOutput output_;
  std::vector<std::string> heading_;

  std::mutex mutex_;  ///< Guards what follows.
  std::vector<std::string> page_;
  size_t page_bytes_ = 0;
  uint64_t rows_ = 0;
  std::vector<size_t> wanted_widths_;
  std::vector<size_t> widths_;  ///< Those of the heading last written.
};

}  // namespace asterism
