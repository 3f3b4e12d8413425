#pragma once

#include <algorithm>
#include <chrono>
#include <istream>
#include <string>
#include <vector>

namespace asterism::bench {

template <class Work>
double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

/// One run's time, and the JSON members that say what else it gave.
struct TimedRun {
  double ms = 0;
  std::string members;
};

/// Repeats `run` for as many milliseconds as the rest of the request asks for, and gives the JSON members of the median
/// run. It runs at least once.
template <class Run>
std::string median_run(std::istream& request, Run run) {
  double remaining_ms = 0;
  request >> remaining_ms;
  std::vector<TimedRun> runs;
  do {
    remaining_ms -= runs.emplace_back(run()).ms;
  } while (remaining_ms > 0);
  const auto median = runs.begin() + static_cast<std::ptrdiff_t>(runs.size() - 1) / 2;
  std::ranges::nth_element(runs, median, {}, &TimedRun::ms);
  return R"("ms": )" + std::to_string(median->ms) + ", " + median->members;
}

}  // namespace asterism::bench
