#include "bench/driver/driver.h"

// The requests that read the index are left out, as they depend on the insides of today's store.
int main(int argc, char** argv) { return asterism::bench::run_driver({argv + 1, argv + argc}, {}); }
