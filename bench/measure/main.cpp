#include <fmt/format.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>
#include <string>

#include "bench/measure/loops.h"
#include "bench/measure/sinks.h"
#include "engine/engine.h"
#include "frontend/error.h"
#include "frontend/results/result_writer.h"

namespace asterism::bench {
namespace {

constexpr const char* usage = R"(Usage: asterism-measure STORE THREADS [MEMORY-LIMIT-IN-BYTES]
Times work on a store in this process, or under mpiexec. It answers each line of standard input with a line of JSON,
and ends at the first error. TIER is auto, fast or optimized, and a FILE with spaces is quoted.

  count TIER SECONDS FILE  run a query whose result is one number
  tsv TIER SECONDS FILE    run a query, and write its result as TSV to nowhere
  cells TIER SECONDS FILE  run a query, and take the checksum of its cells
  loop NAME                do the same with the hand-written loop for W1, P1, L3 or L5
  sizes                    count the triples, and those that the largest shard has by their subject
)";

template <class Work>
double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

std::string checksum_members(const ChecksumSink& sink) {
  return fmt::format(R"("rows": {}, "checksum": "{:016x}")", sink.rows(), sink.checksum());
}

std::string measure_query(const Database& database, const std::string& form, std::istream& request) {
  static const std::map<std::string, JitTier> tiers{
      {"auto", JitTier::automatic}, {"fast", JitTier::fast}, {"optimized", JitTier::optimized}};
  std::string tier;
  double seconds = 0;
  std::string file;
  request >> tier >> seconds >> std::quoted(file);
  if (!request || !tiers.contains(tier)) throw Error(ErrorKind::usage, "expected a tier, a time limit and a file");
  std::ostringstream content;
  if (!(content << std::ifstream(file).rdbuf())) throw Error(ErrorKind::io, "cannot read " + file);
  const std::string text = content.str();
  const QueryOptions options{.file = file, .jit = tiers.at(tier), .timeout_seconds = seconds};

  QueryReport report;
  const auto time_into = [&](ResultSink& sink) {
    return milliseconds([&] { report = database.query(text, sink, options); });
  };
  double total = 0;
  std::string answer;
  if (form == "count") {
    CountSink sink;
    total = time_into(sink);
    answer = fmt::format(R"("rows": {})", sink.count());
  } else if (form == "tsv") {
    total = time_into(*make_result_writer(ResultFormat::tsv, {}, [](std::string_view) {}));
    answer = fmt::format(R"("rows": {})", report.rows);
  } else {
    ChecksumSink sink;
    total = time_into(sink);
    answer = checksum_members(sink);
  }
  return fmt::format(R"("ms": {}, {}, "figures": {{"parse": {}, "optimize": {}, "generate": {}, "compile": {}, )"
                     R"("run": {}, "peak_memory": {}, "bytes_shipped": {}}})",
                     total, answer, report.parse * 1e3, report.optimize * 1e3, report.generate * 1e3,
                     report.compile * 1e3, report.run * 1e3, report.peak_memory, report.bytes_shipped);
}

std::string measure_loop(const Store& store, std::istream& request) {
  std::string name;
  request >> name;
  ChecksumSink sink;
  const double total = milliseconds([&] { run_loop(name, store, sink); });
  return fmt::format(R"("ms": {}, {})", total, checksum_members(sink));
}

std::string count_triples(const Store& store) {
  const TripleCounts counts = store.statistics().totals();
  return fmt::format(R"("triples": {}, "largest_shard": {})", counts.triples, counts.largest_subject_share);
}

void answer_requests(const std::string& folder, const EngineOptions& options) {
  const auto engine = Engine::join_job(options);
  if (!engine) return;
  const Database database = engine->open(folder);
  const auto store = Store::open(folder);
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream request(line);
    std::string verb;
    request >> verb;
    std::string members;
    if (verb == "count" || verb == "tsv" || verb == "cells") {
      members = measure_query(database, verb, request);
    } else if (verb == "loop") {
      members = measure_loop(*store, request);
    } else if (verb == "sizes") {
      members = count_triples(*store);
    } else {
      throw Error(ErrorKind::usage, "unknown request '" + verb + "'");
    }
    std::cout << '{' << members << "}\n" << std::flush;
  }
}

}  // namespace
}  // namespace asterism::bench

int main(int argc, char** argv) {
  asterism::EngineOptions options;
  const auto read_positive = [](const char* text, auto& number) {
    return static_cast<bool>(std::istringstream(text) >> number.emplace()) && *number != 0;
  };
  if (argc < 3 || argc > 4 || !read_positive(argv[2], options.threads) ||
      (argc == 4 && !read_positive(argv[3], options.memory_limit))) {
    std::fputs(asterism::bench::usage, stderr);
    return 2;
  }
  try {
    asterism::bench::answer_requests(argv[1], options);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
