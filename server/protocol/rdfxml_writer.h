#pragma once

#include <functional>
#include <string_view>
#include <utility>

#include "frontend/results/result_sink.h"
#include "frontend/results/shared_output.h"

namespace asterism::protocol {

/// Writes a graph as RDF/XML, which is all that rdflib and SPARQLWrapper ask for by default. It throws for the
/// properties and characters that RDF/XML cannot hold.
class RdfXmlWriter : public ResultSink {
 public:
  explicit RdfXmlWriter(std::function<void(std::string_view)> write) : output_(std::move(write)) {}

  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override;

 private:
  SharedOutput output_;
};

}  // namespace asterism::protocol
