// The input is the bytes of one connection, after a byte that says how many of them arrive at a time.
#include <algorithm>
#include <vector>

#include "frontend/text/utf8.h"
#include "server/http/request_reader.h"
#include "server/http/status.h"
#include "server/protocol/negotiation.h"
#include "server/protocol/parameters.h"
#include "tests/fuzz/fuzzing.h"

namespace asterism::fuzzing {
namespace {

class ArrivingBytes : public http::RequestSource {
 public:
  ArrivingBytes(std::string_view bytes, size_t at_a_time) : bytes_(bytes), at_a_time_(at_a_time) {}

  size_t receive(std::span<char> into) override {
    const size_t size = bytes_.copy(into.data(), std::min(into.size(), at_a_time_));
    bytes_.remove_prefix(size);
    return size;
  }
  void request_began() override {}
  void allow_body() override {}

 private:
  std::string_view bytes_;
  size_t at_a_time_;
};

/// Those before the first one that is refused.
std::vector<http::Request> read_requests(std::string_view bytes, size_t at_a_time) {
  constexpr http::Limits limits{.body_bytes = 1000};
  ArrivingBytes source(bytes, at_a_time);
  http::RequestReader reader(source, limits);
  std::vector<http::Request> requests;
  try {
    while (std::optional<http::Request> request = reader.next()) {
      require(request->body.size() <= limits.body_bytes, "no body passes the limit");
      requests.push_back(std::move(*request));
    }
  } catch (const http::Refusal& refusal) {
    require(refusal.status() != http::Status::internal_error, refusal.what());
  }
  return requests;
}

void check_request(const http::Request& request) {
  try {
    const protocol::Parameters parameters = protocol::read_parameters(request);
    require(parameters.query || request.method != http::Method::post, "a POST has a query");
    require(parameters.timeout_seconds.value_or(1) > 0, "a time limit is above 0");
    for (const std::string& graph : parameters.named_graphs) {
      require(utf8::find_invalid(graph) == nullptr, "a graph's name is UTF-8");
    }
    for (const ResultKind kind : {ResultKind::solutions, ResultKind::graph}) {
      const std::optional<ResultFormat> format = protocol::negotiate(kind, request.accept, parameters.format).format;
      require(format ? can_express(*format, kind) : kind == ResultKind::graph, "the format can hold the result");
    }
  } catch (const http::Refusal& refusal) {
    require(utf8::find_invalid(refusal.what()) == nullptr, "a cause is UTF-8");
  }
}

}  // namespace
}  // namespace asterism::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism::fuzzing;
  if (size == 0) return 0;
  const std::string_view bytes = as_text(data + 1, size - 1);
  const auto requests = read_requests(bytes, size);
  require(requests == read_requests(bytes, data[0] % 32 + 1), "requests do not depend on how their bytes arrive");
  std::ranges::for_each(requests, check_request);
  return 0;
}
