#include "bench/driver/driver.h"

#include <algorithm>
#include <iostream>
#include <sstream>

#include "bench/driver/query_requests.h"
#include "engine/engine.h"
#include "frontend/error.h"

namespace asterism::bench {
namespace {

constexpr const char* usage = R"(Usage: asterism-measure STORE THREADS [MEMORY-LIMIT-IN-BYTES]
Times work on a store in this process, or under mpiexec. It answers each line of standard input with a line of JSON,
and ends at the first error. TIER is auto, fast or optimized, with +rdfs for entailment.
A FILE with spaces is quoted. With MS the work is
repeated until that many milliseconds have passed, and the answer describes the median run.

  count TIER SECONDS FILE [MS]    run a query whose result is one number
  tsv TIER SECONDS FILE [MS]      run a query, and write its result to nowhere: as TSV, or a graph as N-Triples
  cells TIER SECONDS FILE [MS]    run a query, and take the checksum of its cells
  answer TIER SECONDS FILE [OUT]  run a query, take the checksum of its terms, and write the result to the file OUT
  stream TIER SECONDS FILE        run each line of the file once, as `tsv` does
  reopen                          open the store again, which forgets the plans and keeps the compiled code
  triples                         count the triples
)";

void answer_requests(const std::string& store, const EngineOptions& options, const std::vector<ExtraRequest>& extras) {
  const auto engine = Engine::join_job(options);
  if (!engine) return;
  Database database = engine->open(store);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream request(line);
    std::string verb;
    request >> verb;
    std::string members;
    if (verb == "count" || verb == "tsv" || verb == "cells") {
      members = time_query(database, verb, request);
    } else if (verb == "answer") {
      members = take_answer(database, request);
    } else if (verb == "stream") {
      members = time_stream(database, request);
    } else if (verb == "reopen") {
      database = engine->open(store);
    } else if (verb == "triples") {
      members = R"("triples": )" + std::to_string(database.triple_count());
    } else if (const auto extra = std::ranges::find(extras, verb, &ExtraRequest::verb); extra != extras.end()) {
      members = extra->answer({store, database}, request);
    } else {
      throw Error(ErrorKind::usage, "unknown request '" + verb + "'");
    }
    std::cout << '{' << members << "}\n" << std::flush;
  }
}

}  // namespace

int run_driver(const std::vector<std::string>& arguments, const std::vector<ExtraRequest>& extras) {
  EngineOptions options;
  const auto read_positive = [](const std::string& text, auto& number) {
    return static_cast<bool>(std::istringstream(text) >> number.emplace()) && *number != 0;
  };
  if (arguments.size() < 2 || arguments.size() > 3 || !read_positive(arguments[1], options.threads) ||
      (arguments.size() == 3 && !read_positive(arguments[2], options.memory_limit))) {
    std::cerr << usage;
    for (const ExtraRequest& extra : extras) std::cerr << "  " << extra.help << '\n';
    return 2;
  }
  try {
    answer_requests(arguments[0], options, extras);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

}  // namespace asterism::bench
