#include "frontend/remote/http_client.h"

#include <fmt/core.h>

#include <array>
#include <exception>
#include <utility>

#include "frontend/remote/allowed_iris.h"
#include "frontend/remote/curl_library.h"
#include "frontend/text/ascii.h"
#include "frontend/text/iri.h"
#include "frontend/text/trimmed.h"
#include "frontend/text/utf8.h"

namespace asterism::remote {
namespace {

constexpr int most_redirects = 8;
constexpr long connect_seconds = 30;
constexpr int milliseconds_between_checks = 10;
constexpr size_t most_header_bytes = size_t{256} << 10;
constexpr size_t quoted_bytes = 400;  ///< Of the body of a failed reply.

/// Another server's text, fit for one line of an error message.
std::string one_line(std::string_view text) {
  std::string line;
  for (text = trimmed(text); !text.empty();) {
    const char32_t code = utf8::take(text).value_or('?');
    const bool is_blank = code <= ' ' || (code >= 0x7F && code <= 0x9F);
    if (!is_blank || !line.ends_with(' ')) utf8::append(line, is_blank ? ' ' : code);
  }
  return line;
}

/// Where a web page has its JSON-LD. schema.org gives its context only so.
std::optional<std::string> linked_json_ld(const ReplyHead& head) {
  if (!head.media_type().starts_with("text/html")) return std::nullopt;
  std::string_view links = head.field("link");
  for (size_t open = links.find('<'); open != std::string_view::npos; open = links.find('<')) {
    links.remove_prefix(open + 1);
    const size_t close = links.find('>');
    if (close == std::string_view::npos) break;
    const std::string_view parameters = links.substr(close, links.find('<', close) - close);
    const auto says = [&](std::string_view word) { return parameters.find(word) != std::string_view::npos; };
    if (says("alternate") && says("application/ld+json")) return resolve_iri(head.iri, links.substr(0, close));
  }
  return std::nullopt;
}

/// One request and its reply, without redirects.
class Transfer {
 public:
  Transfer(CURLM* multi, const HttpRequest& request, const ReplyReceiver& receiver)
      : multi_(multi), request_(request), receiver_(receiver), head_{request.iri} {}
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer() {
    curl_.remove_handle(multi_, easy_);
    curl_.easy_cleanup(easy_);
    curl_.list_free(fields_);
  }

  /// Returns the head of a reply that is whole or a redirect.
  ReplyHead run(const StopSignal& stop) {
    prepare();
    for (int running = 1;;) {
      stop.check();
      if (curl_.perform(multi_, &running) != CURLM_OK) fail("libcurl failed");
      if (running == 0) break;
      curl_.poll(multi_, nullptr, 0, milliseconds_between_checks, nullptr);
    }
    if (failure_) std::rethrow_exception(failure_);
    int messages = 0;
    const CURLMsg* const done = curl_.info_read(multi_, &messages);
    const CURLcode result = done != nullptr ? done->data.result : CURLE_FAILED_INIT;
    if (result == CURLE_OK) note_head();
    if (has_head_ && is_redirect()) return head_;
    if (has_head_ && head_.status != 200)
      fail(fmt::format("HTTP status {}{}{}", head_.status, complaint_.empty() ? "" : ": ", one_line(complaint_)));
    if (result == CURLE_OK) return head_;
    const std::string reason = one_line(reason_.front() != '\0' ? reason_.data() : curl_.describe(result));
    fail(has_head_ || result == CURLE_PARTIAL_FILE ? "the reply is cut short: " + reason : reason);
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw Error(ErrorKind::remote, fmt::format("{} <{}> failed: {}", request_.action, one_line(request_.iri), reason));
  }

  template <class Setting>
  void set(CURLoption option, Setting value) {
    if (curl_.set_option(easy_, option, value) != CURLE_OK) fail("libcurl refused an option");
  }

  void prepare() {
    std::string uri;
    append_percent_encoded(uri, request_.iri, true);
    set(CURLOPT_URL, uri.c_str());
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_CONNECTTIMEOUT, connect_seconds);
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_USERAGENT, "Asterism");
    set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
    set(CURLOPT_ERRORBUFFER, reason_.data());
    set(CURLOPT_HEADERFUNCTION, &receive<&Transfer::take_field>);
    set(CURLOPT_HEADERDATA, this);
    set(CURLOPT_WRITEFUNCTION, &receive<&Transfer::take_body>);
    set(CURLOPT_WRITEDATA, this);
    // Without an empty Expect, libcurl waits a second for a go-ahead that many servers never send.
    fields_ =
        curl_.list_append(curl_.list_append(nullptr, fmt::format("Accept: {}", request_.accept).c_str()), "Expect:");
    set(CURLOPT_HTTPHEADER, fields_);
    if (request_.form) {
      set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request_.form->size()));
      set(CURLOPT_POSTFIELDS, request_.form->data());
    }
    if (curl_.add_handle(multi_, easy_) != CURLM_OK) fail("libcurl failed");
  }

  /// An exception cannot pass through libcurl. Taking fewer bytes than it brings ends the transfer.
  template <bool (Transfer::*Take)(std::string_view)>
  static size_t receive(char* bytes, size_t /*one*/, size_t count, void* self) noexcept {
    auto& transfer = *static_cast<Transfer*>(self);
    try {
      return (transfer.*Take)({bytes, count}) ? count : 0;
    } catch (...) {
      transfer.failure_ = std::current_exception();
      return 0;
    }
  }

  bool take_field(std::string_view line) {
    header_bytes_ += line.size();
    if (header_bytes_ > most_header_bytes) fail("the reply's header is too long");
    const size_t colon = line.find(':');
    if (line.starts_with("HTTP/")) head_.fields.clear();
    if (colon == std::string_view::npos) return true;
    const std::string name = ascii::lower_case(line.substr(0, colon));
    std::string& value = head_.fields[name];
    value = (name == "link" ? value : "") + one_line(line.substr(colon + 1));
    return true;
  }

  bool take_body(std::string_view bytes) {
    note_head();
    if (head_.status == 200) {
      receiver_.on_body(bytes);
      return true;
    }
    complaint_.append(bytes.substr(0, quoted_bytes - complaint_.size()));
    return complaint_.size() < quoted_bytes;
  }

  bool is_redirect() const { return head_.status / 100 == 3 && !head_.field("location").empty(); }

  void note_head() {
    if (std::exchange(has_head_, true)) return;
    curl_.get_info(easy_, CURLINFO_RESPONSE_CODE, &head_.status);
    if (!is_redirect()) receiver_.on_head(head_);
  }

  const CurlLibrary& curl_ = CurlLibrary::instance();
  CURLM* multi_;
  CURL* easy_ = curl_.easy_init();
  curl_slist* fields_ = nullptr;
  const HttpRequest& request_;
  const ReplyReceiver& receiver_;
  ReplyHead head_;
  bool has_head_ = false;
  size_t header_bytes_ = 0;
  std::string complaint_;
  std::array<char, CURL_ERROR_SIZE> reason_{};
  std::exception_ptr failure_;
};

}  // namespace

std::string_view ReplyHead::field(const std::string& name) const {
  const auto found = fields.find(name);
  return found == fields.end() ? std::string_view() : found->second;
}

std::string ReplyHead::media_type() const {
  const std::string_view type = field("content-type");
  return ascii::lower_case(trimmed(type.substr(0, type.find(';'))));
}

std::optional<std::string> ReplyHead::mark_of_partial() const {
  constexpr long partial_content = 206;
  if (status == partial_content) return "the reply is partial (HTTP status 206)";
  // Virtuoso sends what it has found when it meets its limit on rows or on time, and says so only in these fields.
  if (const std::string_view rows = field("x-sparql-maxrows"); !rows.empty())
    return fmt::format("the reply is partial, as the endpoint stops at {} rows", rows);
  if (field("x-sql-state") == "S1TAT") return "the reply is partial, as the endpoint ran out of time";
  return std::nullopt;
}

struct HttpClient::Connections {
  const CurlLibrary& curl = CurlLibrary::instance();
  std::unique_ptr<CURLM, decltype(curl.multi_cleanup)> multi{curl.multi_init(), curl.multi_cleanup};
};

HttpClient::HttpClient(const std::vector<std::string>& allowed, const StopSignal& stop)
    : allowed_(allowed), stop_(stop) {}

HttpClient::~HttpClient() = default;

void HttpClient::send(HttpRequest request, const ReplyReceiver& receiver) {
  if (!is_allowed(request.iri, allowed_)) throw refusal_of(request.action, request.iri);
  if (!connections_) connections_ = std::make_unique<Connections>();
  const std::string first = request.iri;
  for (int redirects = 0; redirects <= most_redirects; ++redirects) {
    const ReplyHead head = Transfer(connections_->multi.get(), request, receiver).run(stop_);
    if (head.status == 200) return;
    request.iri = resolve_iri(request.iri, head.field("location"));
    if (!is_allowed(request.iri, allowed_))
      throw refusal_of(fmt::format("{} <{}> is redirected, and", request.action, first), request.iri);
    constexpr long see_other = 303;
    if (head.status == see_other) request.form.reset();
  }
  throw Error(ErrorKind::remote,
              fmt::format("{} <{}> failed: more than {} redirects", request.action, first, most_redirects));
}

FetchedDocument fetch_document(HttpClient& client, HttpRequest request, uint64_t most_bytes) {
  FetchedDocument document;
  const std::string name = fmt::format("{} <{}>", request.action, request.iri);
  std::optional<std::string> linked;
  const auto take_head = [&](const ReplyHead& head) {
    if (const std::optional<std::string> mark = head.mark_of_partial())
      throw Error(ErrorKind::remote, fmt::format("{} failed: {}", name, *mark));
    document = {head.iri, head.media_type()};
    linked = linked_json_ld(head);
  };
  const auto take_body = [&](std::string_view bytes) {
    if (document.body.size() + bytes.size() > most_bytes)
      throw Error(ErrorKind::limit, fmt::format("{} is larger than the limit of {} bytes", name, most_bytes));
    document.body.append(bytes);
  };
  client.send(request, {take_head, take_body});
  if (linked) {
    request.iri = *linked;
    client.send(std::move(request), {take_head, take_body});
  }
  return document;
}

void append_percent_encoded(std::string& out, std::string_view text, bool only_non_ascii) {
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain =
        only_non_ascii ? byte < 0x80 : ascii::is_letter_or_digit(c) || c == '-' || c == '.' || c == '_';
    is_plain ? out += c : out.append({'%', ascii::hex_digit(byte >> 4), ascii::hex_digit(byte)});
  }
}

}  // namespace asterism::remote
