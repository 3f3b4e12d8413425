// Usage: places STORE FILE
// Loads examples/awards.ttl into a new store, and asks where Stanford is.
#include <iostream>
#include <mutex>
#include <string>
#include <string_view>

#include <asterism/asterism.h>

namespace {

/// Prints the first column of each row.
class Printer : public asterism::ResultSink {
 public:
  void begin(const asterism::ResultHeader& header) override { std::cout << header.columns[0] << ":\n"; }

  void add(const asterism::RowBlock& block) override {
    const std::lock_guard lock(mutex_);  // Rows without an order come from several threads.
    std::string scratch;
    for (size_t row = 0; row < block.rows; ++row) {
      const uint64_t cell = block.cells[row * block.stride];
      if (cell != 0) std::cout << "  " << block.terms->resolve(cell, scratch).text << '\n';
    }
  }

  void end() override {}

 private:
  std::mutex mutex_;
};

void run(const char* store, const char* file) {
  const asterism::Engine engine;
  std::cout << engine.load(store, {{file}}).triples << " triples\n";
  const asterism::Database database = engine.open(store);

  asterism::QueryOptions options;
  options.prefixes = database.prefixes();
  options.timeout_seconds = 30;
  const std::string_view query = "SELECT ?place { :Stanford :locIn+ ?place } ORDER BY ?place";
  Printer printer;
  database.query(query, printer, options);

  const auto json =
      asterism::make_result_writer(asterism::ResultFormat::json, {}, [](std::string_view text) { std::cout << text; });
  database.query("ASK { :Stanford :locIn+ :USA }", *json, options);

  std::cout << database.explain(query, {}, options);

  // Another thread or a signal handler may raise this at any time.
  asterism::StopSignal stop;
  options.stop = &stop;
  stop.raise();
  try {
    database.query(query, printer, options);
  } catch (const asterism::Error& error) {
    if (error.kind() != asterism::ErrorKind::cancelled) throw;
    std::cout << "The last query was cancelled.\n";
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "Usage: places STORE FILE\n";
    return 2;
  }
  try {
    run(argv[1], argv[2]);
    return 0;
  } catch (const asterism::Error& error) {
    std::cerr << error.describe() << '\n';
    return 1;
  }
}
