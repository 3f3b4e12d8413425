#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/results/result_format.h"
#include "frontend/results/result_sink.h"

namespace asterism {

struct WriterOptions {
  /// Names, without their colon, and IRIs, with which `table` and `ttl` abbreviate. The last of a name counts.
  std::vector<std::pair<std::string, std::string>> prefixes;
  /// The width that a table must fit. With 0 no cell is shortened.
  size_t terminal_width = 0;
  /// Gives an IRI or a blank node the text by which `dot` shows it, or nothing for its name. Called by `end`.
  std::function<std::optional<std::string>(const Term& node)> label_of;
};

/// A sink that writes one result as text, a piece at a time. Two threads never call `write` at once, and an exception
/// from it passes to the sink's caller. Blocks added one after the other keep their order. Nothing is written before
/// the first rows or the end, so an early error leaves no output.
///
/// begin() throws a usage error if the format cannot express the kind of result.
__attribute__((visibility("default"))) std::unique_ptr<ResultSink> make_result_writer(
    ResultFormat format, WriterOptions options, std::function<void(std::string_view)> write);

}  // namespace asterism
