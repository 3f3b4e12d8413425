#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "engine/database.h"
#include "frontend/results/row_encoder.h"
#include "server/http/response.h"
#include "server/protocol/negotiation.h"
#include "server/protocol/parameters.h"

namespace asterism::protocol {

/// Sends a result in the form that the request asks for. A small result goes out whole, with its length; a large or
/// slow one is streamed from the writer's own buffers.
class ResponseSink : public ForwardingSink {
 public:
  ResponseSink(const http::Request& request, const Parameters& parameters, http::Response& response,
               const Database& database, const StopSignal& stop)
      : request_(request), parameters_(parameters), response_(response), database_(database), stop_(stop) {}

  /// The first few warnings go into the response's header, unless that has been sent.
  void warn(std::string_view warning);

  void begin(const ResultHeader& header) override;
  void end() override;

 private:
  ResultSink& target() const override { return *writer_; }
  void write(std::string_view piece);
  void send(std::string_view piece, bool is_last);
  void add_fields();

  const http::Request& request_;
  const Parameters& parameters_;
  http::Response& response_;
  const Database& database_;  ///< It has the labels for a drawing.
  const StopSignal& stop_;
  std::optional<DrawnColumns> edges_;
  Representation representation_;
  std::unique_ptr<ResultSink> writer_;
  bool ending_ = false;
  /// What the writer's end() has written, which goes out together with the end of the response.
  std::string tail_;
  std::mutex warnings_mutex_;
  std::vector<std::string> warnings_;
};

}  // namespace asterism::protocol
