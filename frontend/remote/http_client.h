#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/reader.h"
#include "frontend/stop_signal.h"

namespace asterism::remote {

struct HttpRequest {
  std::string_view action;  ///< What errors call it, such as "SERVICE".
  std::string iri;
  std::string_view accept;
  std::optional<std::string> form;  ///< The encoded body of a POST.
};

struct ReplyHead {
  std::string iri;  ///< After redirects.
  long status = 0;
  std::map<std::string, std::string> fields;  ///< By their names in lower case.

  std::string_view field(const std::string& name) const;
  /// In lower case, without its parameters.
  std::string media_type() const;
  /// If the reply says that it is not whole, a sentence that says why.
  std::optional<std::string> mark_of_partial() const;
};

/// What these throw ends the transfer.
struct ReplyReceiver {
  std::function<void(const ReplyHead&)> on_head;  ///< For any reply but a redirect, before its status is judged.
  std::function<void(std::string_view)> on_body;  ///< Only for a reply of status 200.
};

/// Makes one request after the other, over connections that it keeps. It sends no cookies and no stored credentials.
class HttpClient {
 public:
  /// It reaches only the IRIs that `allowed` permits, in redirects too. The arguments outlive it.
  HttpClient(const std::vector<std::string>& allowed, const StopSignal& stop);
  ~HttpClient();

  /// Throws unless the whole of a reply with status 200 has arrived.
  void send(HttpRequest request, const ReplyReceiver& receiver);

 private:
  struct Connections;
  const std::vector<std::string>& allowed_;
  const StopSignal& stop_;
  std::unique_ptr<Connections> connections_;
};

/// Gets a whole document, or the JSON-LD that a web page's Link field names. One of more than `most_bytes` is a limit
/// error.
FetchedDocument fetch_document(HttpClient& client, HttpRequest request, uint64_t most_bytes);

/// Appends the text as a value of application/x-www-form-urlencoded, or with `only_non_ascii` as the URI of an IRI.
void append_percent_encoded(std::string& out, std::string_view text, bool only_non_ascii = false);

}  // namespace asterism::remote
