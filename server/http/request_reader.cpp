#include "server/http/request_reader.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include <fmt/core.h>
#include <boost/beast/http/basic_parser.hpp>

#include "frontend/text/ascii.h"
#include "server/http/status.h"

namespace asterism::http {
namespace {

namespace beast = boost::beast;
using beast::error_code;

constexpr size_t least_receive = size_t{8} << 10;

Method method_of(beast::http::verb verb) {
  switch (verb) {
    case beast::http::verb::get: return Method::get;
    case beast::http::verb::head: return Method::head;
    case beast::http::verb::post: return Method::post;
    case beast::http::verb::put: return Method::put;
    case beast::http::verb::delete_: return Method::remove;
    case beast::http::verb::options: return Method::options;
    default: return Method::other;
  }
}

/// Keeps only the fields of a Request, which spares the allocations of Beast's own message type.
class RequestParser final : public beast::http::basic_parser<true> {
 public:
  Request request;
  bool expects_leave = false;

 private:
  void on_request_impl(beast::http::verb verb, beast::string_view /*method*/, beast::string_view whole_target,
                       int version, error_code& /*error*/) override {
    std::string_view target = whole_target;
    request.method = method_of(verb);
    request.reads_chunks = version >= 11;
    if (constexpr std::string_view scheme = "http://"; target.starts_with(scheme)) {
      target.remove_prefix(scheme.size());
      target_host_ = target.substr(0, target.find_first_of("/?"));
      target.remove_prefix(target_host_.size());
    }
    request.path = target.substr(0, target.find('?'));
    request.query_string = target.substr(std::min(request.path.size() + 1, target.size()));
  }

  void on_field_impl(beast::http::field field, beast::string_view name, beast::string_view value,
                     error_code& /*error*/) override {
    if (beast::iequals(name, "Sec-Fetch-Site")) return add_to(request.fetch_site, value);
    switch (field) {
      case beast::http::field::host: ++host_fields_; return add_to(request.host, value);
      case beast::http::field::origin: return add_to(request.origin, value);
      case beast::http::field::authorization: return add_to(request.authorization, value);
      case beast::http::field::accept: return add_to(request.accept, value);
      case beast::http::field::content_type: return add_to(request.content_type, value);
      case beast::http::field::expect: expects_leave = beast::iequals(value, "100-continue"); return;
      case beast::http::field::transfer_encoding:
        // Beast would take the body of an unknown coding for the next request.
        if (beast::iequals(value, "chunked")) return;
        throw Refusal(Status::not_implemented, "the only Transfer-Encoding that is understood is chunked");
      case beast::http::field::content_encoding:
        if (beast::iequals(value, "identity")) return;
        throw Refusal(Status::unsupported_media_type, "a request must not be compressed");
      default: return;
    }
  }

  /// A repeated field is one list. The trailer of a chunked body cannot change the header.
  void add_to(std::string& field, std::string_view value) const {
    if (!is_header_done()) field.append(field.empty() ? "" : ",").append(value);
  }

  void on_header_impl(error_code& /*error*/) override {
    // A proxy in front might read another host from such a request. HTTP/1.0 needs none.
    if (host_fields_ > 1 || (host_fields_ == 0 && request.reads_chunks))
      throw Refusal(Status::bad_request, "a request must have exactly one Host field");
    if (!target_host_.empty()) request.host = target_host_;
  }
  size_t on_body_impl(beast::string_view piece, error_code& /*error*/) override {
    request.body.append(piece);
    return piece.size();
  }
  size_t on_chunk_body_impl(uint64_t /*remaining*/, beast::string_view piece, error_code& error) override {
    return on_body_impl(piece, error);
  }
  void on_response_impl(int /*code*/, beast::string_view /*reason*/, int /*version*/, error_code& /*error*/) override {}
  void on_body_init_impl(const boost::optional<uint64_t>& /*size*/, error_code& /*error*/) override {}
  void on_chunk_header_impl(uint64_t /*size*/, beast::string_view /*extensions*/, error_code& /*error*/) override {}
  void on_finish_impl(error_code& /*error*/) override {}

  std::string target_host_;
  size_t host_fields_ = 0;
};

[[noreturn]] void refuse_long_header() {
  throw Refusal(
      Status::header_too_large,
      fmt::format("the URL and header pass the limit of {} bytes; send the query by POST", Limits::header_bytes));
}

[[noreturn]] void refuse_request(const error_code& error, const Limits& limits) {
  if (error == beast::http::error::header_limit) refuse_long_header();
  if (error == beast::http::error::body_limit) {
    throw Refusal(Status::payload_too_large, fmt::format("the body passes the limit of {} bytes", limits.body_bytes));
  }
  throw Refusal(Status::bad_request, fmt::format("this is not HTTP/1.1: {}", error.message()));
}

}  // namespace

std::optional<Request> RequestReader::next() {
  if (!skip_empty_lines()) return std::nullopt;
  source_.request_began();
  start_.clear();
  RequestParser parser;
  parser.header_limit(Limits::header_bytes);
  parser.body_limit(limits_.body_bytes);
  // Beast's own limit covers neither the header as a whole nor the extensions and the trailer of chunks.
  size_t header_size = 0;
  while (true) {
    const bool in_header = !parser.is_header_done();
    // The parser takes no byte before the first line is whole.
    if (start_.size() < head_request_start.size()) start_ = unread().substr(0, head_request_start.size());
    error_code error;
    const size_t used = parser.put(boost::asio::const_buffer(unread().data(), unread().size()), error);
    begin_ += used;
    const bool needs_more = error == beast::http::error::need_more;
    if (error && !needs_more) refuse_request(error, limits_);
    if (in_header) header_size += used;
    if (header_size > Limits::header_bytes || (needs_more && unread().size() > Limits::header_bytes)) {
      refuse_long_header();
    }
    if (parser.is_done()) break;
    if (in_header && parser.is_header_done() && parser.expects_leave && parser.request.reads_chunks) {
      source_.allow_body();
    }
    if ((needs_more || unread().empty()) && !receive_more()) {
      throw Refusal(Status::request_timeout,
                    fmt::format("the request was cut short, or not complete within {} s", limits_.idle_seconds));
    }
  }
  parser.request.keep_alive = parser.keep_alive();
  return std::move(parser.request);
}

bool RequestReader::receive_more() {
  if (begin_ != 0) std::memmove(buffer_.data(), unread().data(), unread().size());
  end_ -= std::exchange(begin_, 0);
  if (buffer_.size() - end_ < least_receive) buffer_.resize(2 * (end_ + least_receive));
  const size_t received = source_.receive(std::span(buffer_).subspan(end_));
  end_ += received;
  return received != 0;
}

/// Some clients end a body with a line end that its length does not count.
bool RequestReader::skip_empty_lines() {
  do {
    while (begin_ != end_ && ascii::is_line_end(buffer_[begin_])) ++begin_;
    if (begin_ != end_) return true;
  } while (receive_more());
  return false;
}

}  // namespace asterism::http
