#include "cli/io/failure.h"

#include <new>
#include <system_error>

#include "cli/io/signals.h"
#include "frontend/current_error.h"

namespace asterism::cli {
namespace {

int exit_status(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::bad_input: return 1;
    case ErrorKind::usage: return 2;
    case ErrorKind::limit: return 3;
    case ErrorKind::io:
    case ErrorKind::remote:
    case ErrorKind::internal: return 4;
    case ErrorKind::cancelled: return signal_status_base + received_signal();
  }
  return 4;
}

}  // namespace

int report_current_failure(Messages& messages) {
  const Error error = current_error();
  // Without a signal it was the reader that left, as `head` does when it has enough.
  if (error.kind() == ErrorKind::cancelled && received_signal() == 0) return 0;
  messages.error((error.kind() == ErrorKind::internal ? "internal error: " : "") + error.describe());
  return exit_status(error.kind());
}

}  // namespace asterism::cli
