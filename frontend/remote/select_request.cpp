#include "frontend/remote/select_request.h"

#include <fmt/core.h>

#include "frontend/text/utf8.h"

namespace asterism::remote {
namespace {

constexpr std::string_view accepted_results =
    "application/sparql-results+json, application/sparql-results+xml;q=0.9, text/tab-separated-values;q=0.5";

void refuse_partial(const ReplyHead& head, const std::string& failed) {
  constexpr long content_too_large = 413;
  if (head.status == content_too_large) throw TooMuchAsked(failed + "the request is too large for the endpoint");
  if (const std::optional<std::string> mark = head.mark_of_partial()) throw TooMuchAsked(failed + *mark);
}

std::unique_ptr<SolutionReader> reader_for(const std::string& type, SolutionBuilder& builder) {
  if (type.ends_with("json")) return make_json_reader(builder);
  if (type.ends_with("xml") && type != "application/xhtml+xml") return make_xml_reader(builder);
  if (type == "text/tab-separated-values") return make_tsv_reader(builder);
  throw MalformedResult{fmt::format("its type is '{}', not JSON, XML or TSV", type)};
}

}  // namespace

void select_from(HttpClient& client, const SelectRequest& request) {
  const std::string failed = fmt::format("SERVICE <{}> failed: ", request.endpoint);
  uint64_t pending = 0;
  SolutionBuilder builder(request.names, [&](Solution& solution) {
    pending = 0;
    request.on_solution(solution);
  });
  std::unique_ptr<SolutionReader> reader;
  bool has_body = false;
  const auto take_head = [&](const ReplyHead& head) {
    refuse_partial(head, failed);
    if (head.status == 200) reader = reader_for(head.media_type(), builder);
  };
  const auto take_body = [&](std::string_view bytes) {
    if (!std::exchange(has_body, true) && bytes.starts_with(utf8::byte_order_mark))
      bytes.remove_prefix(utf8::byte_order_mark.size());
    request.on_pending(pending += bytes.size());
    reader->feed(bytes);
    request.on_pause();
  };
  std::string form = "query=";
  append_percent_encoded(form, request.query);
  try {
    client.send({"SERVICE", request.endpoint, accepted_results, std::move(form)}, {take_head, take_body});
    reader->finish();
  } catch (const MalformedResult& fault) {
    throw Error(ErrorKind::remote, failed + "the reply is no whole SPARQL result: " + fault.reason);
  }
}

}  // namespace asterism::remote
