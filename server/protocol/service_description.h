#pragma once

#include <cstdint>
#include <string>

#include "frontend/results/result_sink.h"

namespace asterism::protocol {

struct ServiceFacts {
  std::string endpoint;
  bool union_default_graph = false;
  uint64_t triples = 0;
  bool takes_updates = false;
  bool calls_services = false;
};

/// Gives the sink a graph in the terms of SPARQL 1.1 Service Description.
void describe_service(const ServiceFacts& facts, ResultSink& sink);

}  // namespace asterism::protocol
