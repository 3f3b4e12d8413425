#pragma once

#include <functional>

// Nothing in the engine's threads touches Python. The thread that waits for them does, through these.
namespace asterism::python {

/// Lets other Python threads run meanwhile. The caller need not have the GIL, nor be one of Python's threads.
void without_gil(const std::function<void()>& work);

/// For a thread that does not have the GIL. It does nothing on one that is not Python's.
void with_gil(const std::function<void()>& work);

/// Runs Python's signal handlers, and passes on what they raise. For a thread that does not have the GIL.
void handle_signals();

}  // namespace asterism::python
