// Parses an N-Triples file with serd on one thread, keeps nothing, and prints the number of statements.
// It is the yardstick for the time that a load takes.
#include <serd/serd.h>

#include <cinttypes>
#include <cstdio>

namespace {

SerdStatus count_statement(void* count, SerdStatementFlags, const SerdNode*, const SerdNode*, const SerdNode*,
                           const SerdNode*, const SerdNode*, const SerdNode*) {
  ++*static_cast<uint64_t*>(count);
  return SERD_SUCCESS;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("Usage: asterism-serd-parse FILE\n", stderr);
    return 2;
  }
  std::FILE* file = std::fopen(argv[1], "rb");
  if (file == nullptr) {
    std::perror(argv[1]);
    return 1;
  }
  uint64_t count = 0;
  SerdReader* reader = serd_reader_new(SERD_NTRIPLES, &count, nullptr, nullptr, nullptr, count_statement, nullptr);
  serd_reader_set_strict(reader, true);
  const SerdStatus status = serd_reader_read_file_handle(reader, file, reinterpret_cast<const uint8_t*>(argv[1]));
  serd_reader_free(reader);
  std::fclose(file);
  std::printf("%" PRIu64 "\n", count);
  return status > SERD_FAILURE ? 1 : 0;
}
