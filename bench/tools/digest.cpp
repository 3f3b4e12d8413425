// Reads a result in TSV from standard input, and prints its number of rows and its checksum.
#include <unistd.h>

#include <cinttypes>
#include <cstdio>
#include <vector>

#include "bench/tools/tsv_digest.h"

int main() {
  asterism::bench::TsvDigest digest;
  std::vector<char> buffer(1 << 20);
  for (ssize_t size = 0; (size = read(STDIN_FILENO, buffer.data(), buffer.size())) != 0;) {
    if (size < 0) {
      std::perror("asterism-digest");
      return 1;
    }
    digest.add({buffer.data(), static_cast<size_t>(size)});
  }
  digest.finish();
  std::printf("%" PRIu64 " %016" PRIx64 "\n", digest.rows(), digest.checksum());
}
