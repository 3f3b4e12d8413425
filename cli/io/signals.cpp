#include "cli/io/signals.h"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <memory>
#include <string_view>
#include <tuple>

namespace asterism::cli {
namespace {

using SignalClock = std::chrono::steady_clock;

/// `timeout` and some launchers send one signal twice.
constexpr std::chrono::seconds time_to_stop(1);

StopSignal stop_signal;
std::atomic<int> signal_number = 0;
std::atomic<SignalClock::time_point> first_signal_time;

void on_signal(int number) {
  const bool is_first = signal_number.exchange(number) == 0;
  if (is_first) first_signal_time = SignalClock::now();
  stop_signal.raise();
  const SignalClock::time_point first = first_signal_time;
  if (first != SignalClock::time_point() && SignalClock::now() - first > time_to_stop) die_by_received_signal();
}

/// No query can go on, as any thread may be in the middle of reading the file.
void on_lost_page(int number, siginfo_t* cause, void* /*context*/) {
  if (cause->si_code != BUS_ADRERR) {
    std::signal(number, SIG_DFL);
    std::raise(number);
    return;
  }
  constexpr std::string_view message =
      "asterism: a file in use can no longer be read: it was cut short or overwritten, its disk has failed, or "
      "another host has removed it. Replace a store only with `asterism load --replace`, on a local disk\n";
  constexpr int io_failure = 4;
  std::ignore = write(STDERR_FILENO, message.data(), message.size());
  _exit(io_failure);
}

}  // namespace

void report_lost_pages() {
  struct sigaction action = {};
  action.sa_sigaction = on_lost_page;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, nullptr);
}

void watch_signals() {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    // What the caller ignores, as `nohup` does, stays ignored.
    struct sigaction before = {};
    sigaction(number, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(number, &action, nullptr);
  }
}

void leave_signals_to_master() {
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
}

const StopSignal& interruption() { return stop_signal; }

int received_signal() { return signal_number; }

void forget_signal() {
  first_signal_time = SignalClock::time_point();
  signal_number = 0;
  std::construct_at(&stop_signal);
}

void die_by_received_signal() {
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

}  // namespace asterism::cli
