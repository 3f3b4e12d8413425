#include "bench/measure/update_requests.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <iomanip>
#include <sstream>

#include "bench/driver/sinks.h"
#include "bench/driver/timing.h"
#include "frontend/sparql/parser.h"
#include "index/files/file.h"

namespace asterism::bench {
namespace {

std::string read_named_file(std::istream& request) {
  std::string file;
  request >> std::quoted(file);
  std::ostringstream content;
  if (!(content << std::ifstream(file).rdbuf())) throw Error(ErrorKind::io, "cannot read " + file);
  return content.str();
}

double median_of(std::vector<double> times) {
  std::ranges::sort(times);
  return times.at(times.size() / 2);
}

}  // namespace

std::string time_update(const OpenStore& store, std::istream& request) {
  const std::string text = read_named_file(request);
  UpdateReport report;
  const double total = milliseconds([&] { report = store.database.update(text); });
  return fmt::format(R"("ms": {}, "rows": {})", total, report.inserted + report.deleted);
}

std::string time_commits(const OpenStore& store, std::istream& request) {
  size_t count = 0;
  if (!(request >> count) || count < 2) throw Error(ErrorKind::usage, "expected the number of commits");
  std::string chained;
  request >> chained;
  const size_t sampled = std::min<size_t>(count / 2, 200);
  const auto plain = storage::File::create(store.folder + ".synced");
  std::filesystem::remove(plain.path());
  const std::string record(200, 'x');
  // Of the first commits and of the last.
  std::array<std::vector<double>, 2> commits, syncs;
  for (size_t number = 0; number < count; ++number) {
    const std::string text =
        chained.empty()
            ? fmt::format("INSERT DATA {{ <urn:commit:{0}> <urn:commit:number> {0} }}", number)
            : fmt::format("INSERT DATA {{ <urn:commit:{}> {} <urn:commit:{}> }}", number, chained, number + 1);
    const double commit = milliseconds([&] { store.database.update(text); });
    if (number >= sampled && number < count - sampled) continue;
    const size_t part = number < sampled ? 0 : 1;
    commits.at(part).push_back(commit);
    syncs.at(part).push_back(milliseconds([&] {
      plain.write_at(plain.size(), record);
      if (fdatasync(plain.descriptor()) != 0) storage::throw_file_error("write", plain.path());
    }));
  }
  return fmt::format(R"("first": {}, "first_sync": {}, "last": {}, "last_sync": {})", median_of(commits[0]),
                     median_of(syncs[0]), median_of(commits[1]), median_of(syncs[1]));
}

std::string time_mixed(const OpenStore& store, std::istream& request) {
  std::istringstream lines(read_named_file(request));
  double total = 0;
  for (std::string line; std::getline(lines, line);) {
    if (is_update(line)) {
      store.database.update(line);
      continue;
    }
    TextSink sink([](std::string_view) {});
    total += milliseconds([&] { store.database.query(line, sink); });
  }
  return fmt::format(R"("ms": {})", total);
}

}  // namespace asterism::bench
