#include "server/http/response.h"

#include <algorithm>
#include <array>
#include <ctime>
#include <iterator>

#include <fmt/core.h>
#include <boost/beast/http/status.hpp>

namespace asterism::http {
namespace {

std::string_view current_date() {
  thread_local std::time_t formatted = 0;
  thread_local std::array<char, 32> text{};
  if (const std::time_t now = std::time(nullptr); now != formatted) {
    static const locale_t english = newlocale(LC_TIME_MASK, "C", nullptr);
    std::tm fields{};
    strftime_l(text.data(), text.size(), "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &fields), english);
    formatted = now;
  }
  return text.data();
}

}  // namespace

void Response::add_field(std::string_view name, std::string_view value) {
  if (!std::ranges::all_of(value, [](char c) { return c >= ' ' && c <= '~'; })) {
    throw Error(ErrorKind::internal, fmt::format("the field {} is not printable ASCII", name));
  }
  fields_.append(name).append(": ").append(value).append("\r\n");
}

void Response::send(Status status, std::string_view media_type, std::string_view body) {
  write({header(status, media_type, body.size()), sends_body_ ? body : ""}, State::complete);
}

void Response::stream(std::string_view media_type, std::string_view piece, bool is_last) {
  std::string before;
  if (state_ == State::unsent) {
    if (is_last) return send(Status::ok, media_type, piece);
    keep_alive_ = keep_alive_ && chunked_;
    before = header(Status::ok, media_type, std::nullopt);
    if (!sends_body_) return write({before}, State::complete);
    // Without chunks, an orderly close is what says that the body is complete.
    if (!chunked_) connection_.reset_on_close(true);
  } else if (state_ != State::streaming) {
    throw Error(ErrorKind::cancelled, "the response has ended");
  }
  std::string_view after;
  if (chunked_ && !piece.empty()) {
    fmt::format_to(std::back_inserter(before), "{:x}\r\n", piece.size());
    after = is_last ? "\r\n0\r\n\r\n" : "\r\n";
  } else if (chunked_ && is_last) {
    after = "0\r\n\r\n";
  }
  write({before, piece, after}, is_last ? State::complete : State::streaming);
  if (is_last && !chunked_) connection_.reset_on_close(false);
}

void Response::fail(Status status, std::string_view cause) {
  if (state_ == State::unsent) {
    deadline_ = {};
    return send(status, "text/plain", fmt::format("{}\n", cause));
  }
  if (state_ != State::streaming) return;
  state_ = State::broken;
  if (!chunked_) return;
  // The cause goes in a chunk that is itself cut short: curl shows it, and no client takes it for the body's end.
  const std::string text = fmt::format("\nerror: {}\n", cause);
  write({fmt::format("{:x}\r\n", text.size() + 1), text}, State::broken);
}

std::string Response::header(Status status, std::string_view media_type, std::optional<size_t> length) const {
  const std::string_view reason = boost::beast::http::obsolete_reason(static_cast<boost::beast::http::status>(status));
  std::string text;
  text.reserve(256 + fields_.size());
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "HTTP/1.1 {} {}\r\nDate: {}\r\n", static_cast<unsigned>(status), reason, current_date());
  if (status != Status::no_content) {
    fmt::format_to(out, "Content-Type: {}; charset=utf-8\r\nX-Content-Type-Options: nosniff\r\n", media_type);
    if (length) fmt::format_to(out, "Content-Length: {}\r\n", *length);
    if (!length && chunked_) text += "Transfer-Encoding: chunked\r\n";
  }
  if (!keep_alive_) text += "Connection: close\r\n";
  if (keep_alive_ && !chunked_) text += "Connection: keep-alive\r\n";
  text.append(fields_).append("\r\n");
  return text;
}

void Response::write(Connection::Pieces pieces, State then) {
  // A write that throws may have sent any part of its bytes.
  state_ = State::broken;
  connection_.send(pieces, deadline_);
  state_ = then;
}

}  // namespace asterism::http
