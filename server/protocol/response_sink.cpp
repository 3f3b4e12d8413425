#include "server/protocol/response_sink.h"

#include <utility>

#include <fmt/core.h>

#include "engine/labels.h"
#include "frontend/results/result_writer.h"
#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"
#include "server/protocol/rdfxml_writer.h"

namespace asterism::protocol {
namespace {

constexpr size_t longest_tail = size_t{128} << 10;
// Together they stay below the 4 KiB that proxies allow a header by default.
constexpr size_t most_warnings = 5;
constexpr size_t longest_warning = 400;

/// Percent-encodes what is not printable ASCII, and the commas that would split a field's value.
std::string as_field_value(std::string_view text) {
  std::string value;
  for (const char c : text) {
    if (value.size() >= longest_warning && !utf8::is_continuation(c)) return value + "...";
    const auto code = static_cast<unsigned char>(c);
    if (code >= ' ' && code <= '~' && c != '%' && c != ',') {
      value += c;
    } else {
      value.append({'%', ascii::hex_digit(code >> 4), ascii::hex_digit(code)});
    }
  }
  return value;
}

}  // namespace

void ResponseSink::warn(std::string_view warning) {
  const std::lock_guard lock(warnings_mutex_);
  if (warnings_.size() < most_warnings) warnings_.push_back(as_field_value(warning));
}

void ResponseSink::begin(const ResultHeader& header) {
  representation_ = negotiate(header.kind, request_.accept, parameters_.format);
  edges_ = header.edges;
  const auto write_piece = [this](std::string_view piece) { write(piece); };
  if (const std::optional<ResultFormat> format = representation_.format) {
    WriterOptions options;
    if (format == ResultFormat::ttl || format == ResultFormat::table || format == ResultFormat::dot)
      options.prefixes = header.prefixes;
    if (format == ResultFormat::dot) options.label_of = labels_in(database_, &stop_);
    writer_ = make_result_writer(*format, std::move(options), write_piece);
  } else {
    writer_ = std::make_unique<RdfXmlWriter>(write_piece);
  }
  writer_->begin(header);
}

void ResponseSink::end() {
  ending_ = true;
  writer_->end();
  send(tail_, true);
}

void ResponseSink::write(std::string_view piece) {
  if (!ending_) return send(piece, false);
  if (tail_.size() >= longest_tail) send(std::exchange(tail_, {}), false);
  tail_ += piece;
}

void ResponseSink::send(std::string_view piece, bool is_last) {
  if (!response_.has_begun()) add_fields();
  response_.stream(representation_.media_type, piece, is_last);
}

void ResponseSink::add_fields() {
  if (parameters_.download) {
    const std::string_view extension = representation_.format ? format_extension(*representation_.format) : ".rdf";
    response_.add_field("Content-Disposition", fmt::format("attachment; filename=\"result{}\"", extension));
  }
  if (edges_) {
    std::string columns = fmt::format("start={}, end={}", edges_->start, edges_->end);
    if (edges_->property) columns += fmt::format(", property={}", *edges_->property);
    if (edges_->inverse) columns += fmt::format(", inverse={}", *edges_->inverse);
    response_.add_field("Asterism-Edges", columns);
  }
  const std::lock_guard lock(warnings_mutex_);
  for (const std::string& warning : warnings_) response_.add_field("Asterism-Warning", warning);
}

}  // namespace asterism::protocol
