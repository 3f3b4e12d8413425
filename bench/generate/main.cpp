#include <cerrno>
#include <charconv>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "bench/generate/graph_shapes.h"
#include "bench/generate/lubm.h"

namespace asterism::generate {
namespace {

constexpr const char* usage = R"(Usage: asterism-generate KIND N [--seed SEED]
Writes N-Triples to standard output. The same arguments give the same bytes.

  lubm N       N universities of the Lehigh University Benchmark
  chain N      a chain of N edges
  cycle N      a cycle of N vertices
  grid N       N by N vertices, with edges to the right and down
  power-law N  N vertices with hubs and one giant component
  citations N  N vertices without cycles, in communities that cite their oldest and a common core

All but lubm use the property <http://example.org/p> and begin at <http://example.org/start>.
)";

uint64_t parse_number(std::string_view text, uint64_t low, uint64_t high) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < low || number > high) {
    throw std::invalid_argument("'" + std::string(text) + "' is no whole number from " + std::to_string(low) + " to " +
                                std::to_string(high));
  }
  return number;
}

void write_to_stdout(std::string_view lines) {
  if (std::fwrite(lines.data(), 1, lines.size(), stdout) != lines.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write");
  }
}

void run(const std::vector<std::string_view>& arguments) {
  if (arguments.size() == 1 && (arguments[0] == "--help" || arguments[0] == "-h")) return write_to_stdout(usage);
  const bool has_seed = arguments.size() == 4 && arguments[2] == "--seed";
  if (arguments.size() != 2 && !has_seed) throw std::invalid_argument("expected a kind and a size");
  const std::string_view kind = arguments[0];
  const uint64_t size = parse_number(arguments[1], 1, UINT32_MAX);
  const uint64_t seed = has_seed ? parse_number(arguments[3], 0, UINT64_MAX) : 0;
  TripleWriter out(write_to_stdout);
  if (kind == "lubm") {
    write_lubm(size, seed, out);
  } else if (kind == "chain") {
    write_chain(size, out);
  } else if (kind == "cycle") {
    write_cycle(size, out);
  } else if (kind == "grid") {
    write_grid(size, out);
  } else if (kind == "power-law") {
    write_power_law(size, seed, out);
  } else if (kind == "citations") {
    write_citations(size, seed, out);
  } else {
    throw std::invalid_argument("unknown kind '" + std::string(kind) + "'");
  }
  out.flush();
}

}  // namespace
}  // namespace asterism::generate

int main(int argc, char** argv) {
  try {
    asterism::generate::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "asterism-generate: %s\n\n%s", error.what(), asterism::generate::usage);
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "asterism-generate: %s\n", error.what());
    return 1;
  }
}
