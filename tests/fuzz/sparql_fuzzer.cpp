// The input is a query.
#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"
#include "frontend/text/utf8.h"
#include "tests/fuzz/fuzzing.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace asterism;
  try {
    const Query query = parse_query(fuzzing::as_text(data, size), {.base = "http://example.org/a/b?c"});
    const std::string algebra = to_text(algebra::Pattern{query.select}, query);
    fuzzing::require(utf8::find_invalid(algebra) == nullptr, "the terms of a query are UTF-8");
  } catch (const Error& error) {
    fuzzing::require_placed_refusal(error);
  }
  return 0;
}
