#pragma once

#include "python/native/results/result.h"

namespace asterism::python {

/// Reads a result as text, a piece at a time. It must not be called with the GIL.
class ResultText {
 public:
  /// The format is named as on the command line. `nq` and `trig` take rows of three or four terms as quads.
  ResultText(std::shared_ptr<Result> result, const std::string& format, WriterOptions options);

  /// Nothing after the last piece.
  std::optional<std::string> next();

 private:
  void write(const Batch& batch);

  std::shared_ptr<Result> result_;
  Result::Reader reader_;
  std::string piece_;
  std::unique_ptr<ResultSink> writer_;  ///< Null after the end.
  uint64_t terms_so_far_ = 0;
};

}  // namespace asterism::python
