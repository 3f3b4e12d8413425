#pragma once

#include "frontend/stop_signal.h"

namespace asterism::cli {

/// Makes SIGINT, SIGTERM and SIGHUP raise interruption(). If the work has not stopped a second later, another
/// signal ends the process at once.
void watch_signals();

/// Ends the process with a message and not with SIGBUS, if a mapped file loses a page that is then read.
void report_lost_pages();

/// For a worker. A launcher passes a signal to every rank, and the master then stops the job in good order.
void leave_signals_to_master();

const StopSignal& interruption();

/// 0 if there was none.
int received_signal();

/// Lowers interruption() again. No work may be using it.
void forget_signal();

/// Ends the process as the signal would have, which tells a calling shell to stop its script too.
void die_by_received_signal();

}  // namespace asterism::cli
