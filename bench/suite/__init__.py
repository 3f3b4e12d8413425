"""The benchmark suite. `scripts/bench` runs it, and docs/benchmarks.md has its method."""
