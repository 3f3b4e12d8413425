#include "bench/driver/query_requests.h"

#include <fmt/format.h>

#include <fstream>
#include <iomanip>
#include <map>
#include <sstream>

#include <span>
#include "bench/driver/sinks.h"
#include "bench/driver/term_checksum.h"
#include "bench/driver/timing.h"
#include "frontend/error.h"

namespace asterism::bench {
namespace {

struct QueryFile {
  std::string text;
  QueryOptions options;
};

/// It is a template because older commits have no such option.
template <class Options>
Options under_rdfs(Options options) {
  if constexpr (requires { options.entailment; }) {
    options.entailment = decltype(options.entailment)::rdfs;
    return options;
  }
  throw Error(ErrorKind::usage, "this build has no entailment");
}

QueryFile read_query_file(std::istream& request) {
  static const std::map<std::string, JitTier> tiers{
      {"auto", JitTier::automatic}, {"fast", JitTier::fast}, {"optimized", JitTier::optimized}};
  std::string tier;
  double seconds = 0;
  std::string file;
  request >> tier >> seconds >> std::quoted(file);
  const bool entails = tier.ends_with("+rdfs");
  if (entails) tier.resize(tier.find('+'));
  if (!request || !tiers.contains(tier)) throw Error(ErrorKind::usage, "expected a tier, a time limit and a file");
  std::ostringstream content;
  if (!(content << std::ifstream(file).rdbuf())) throw Error(ErrorKind::io, "cannot read " + file);
  const QueryOptions options{.file = file, .jit = tiers.at(tier), .timeout_seconds = seconds};
  return {content.str(), entails ? under_rdfs(options) : options};
}

/// The most that any worker has of each figure, and the master's.
template <class Report>
std::string rank_figures(const Report& report) {
  if (report.ranks.empty()) return {};
  auto most = report.ranks.back();
  for (const auto& worker : std::span(report.ranks).subspan(1)) {
    most.working_seconds = std::max(most.working_seconds, worker.working_seconds);
    most.polling_seconds = std::max(most.polling_seconds, worker.polling_seconds);
    most.bytes_sent = std::max({most.bytes_sent, worker.bytes_sent, worker.bytes_received});
  }
  const auto& master = report.ranks.front();
  return fmt::format(R"(, "rounds": {}, "worker_ms": {}, "worker_polling_ms": {}, "worker_bytes": {}, )"
                     R"("master_ms": {}, "master_bytes": {})",
                     report.rounds, most.working_seconds * 1e3, most.polling_seconds * 1e3, most.bytes_sent,
                     master.working_seconds * 1e3, master.bytes_received);
}

/// It is a template because the reports of older commits have fewer figures.
template <class Report>
std::string figures_member(const Report& report) {
  std::string further;
  if constexpr (requires { report.plan_was_reused; }) {
    further = fmt::format(R"(, "plan_was_reused": {:d})", report.plan_was_reused);
  }
  if constexpr (requires { report.ranks; }) further += rank_figures(report);
  return fmt::format(R"("figures": {{"parse": {}, "optimize": {}, "generate": {}, "compile": {}, "run": {}, )"
                     R"("peak_memory": {}, "bytes_shipped": {}{}}})",
                     report.parse * 1e3, report.optimize * 1e3, report.generate * 1e3, report.compile * 1e3,
                     report.run * 1e3, report.peak_memory, report.bytes_shipped, further);
}

TimedRun run_once(const Database& database, const std::string& form, const std::string& text,
                  const QueryOptions& options) {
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
    TextSink sink([](std::string_view) {});
    total = time_into(sink);
    answer = fmt::format(R"("rows": {})", report.rows);
  } else {
    ChecksumSink sink;
    total = time_into(sink);
    answer = checksum_members(sink.rows(), sink.checksum());
  }
  return {total, answer + ", " + figures_member(report)};
}

}  // namespace

std::string time_query(const Database& database, const std::string& form, std::istream& request) {
  const QueryFile query = read_query_file(request);
  return median_run(request, [&] { return run_once(database, form, query.text, query.options); });
}

std::string take_answer(const Database& database, std::istream& request) {
  const QueryFile query = read_query_file(request);
  std::string path;
  std::ofstream file;
  if (request >> std::quoted(path)) file.open(path, std::ios::binary);
  TextSink copy([&](std::string_view text) { file << text; });
  TermChecksumSink sink(path.empty() ? nullptr : &copy);
  database.query(query.text, sink, query.options);
  if (!path.empty() && !file.flush()) throw Error(ErrorKind::io, "cannot write " + path);
  return checksum_members(sink.rows(), sink.checksum());
}

std::string time_stream(const Database& database, std::istream& request) {
  const QueryFile stream = read_query_file(request);
  std::istringstream lines(stream.text);
  std::string samples;
  for (std::string line; std::getline(lines, line);) {
    const TimedRun run = run_once(database, "tsv", line, stream.options);
    samples += fmt::format(R"({}{{"ms": {}, {}}})", samples.empty() ? "" : ", ", run.ms, run.members);
  }
  return R"("queries": [)" + samples + "]";
}

}  // namespace asterism::bench
