#include "python/native/work/gil.h"

#include <pybind11/pybind11.h>

#include <cxxabi.h>
#include <unistd.h>

namespace asterism::python {
namespace {

/// An interpreter that is ending unwinds each daemon thread that asks for the GIL. The destructors on its stack would
/// then touch Python's objects, so the thread sleeps here until the process ends.
void take_gil(PyThreadState* thread) {
  try {
    PyEval_RestoreThread(thread);
  } catch (abi::__forced_unwind&) {
    while (true) pause();
  }
}

std::exception_ptr failure_of(const std::function<void()>& work) {
  try {
    work();
    return nullptr;
  } catch (const std::exception&) {
    return std::current_exception();
  }
}

/// PyGILState_Check always says yes once a second interpreter has been made.
bool has_gil() {
  const PyThreadState* const own = PyGILState_GetThisThreadState();
  return own != nullptr && own == _PyThreadState_UncheckedGet();
}

}  // namespace

void without_gil(const std::function<void()>& work) {
  if (!has_gil()) return work();
  PyThreadState* const thread = PyEval_SaveThread();
  const std::exception_ptr failure = failure_of(work);
  take_gil(thread);
  if (failure) std::rethrow_exception(failure);
}

void with_gil(const std::function<void()>& work) {
  PyThreadState* const thread = PyGILState_GetThisThreadState();
  if (thread == nullptr) return;
  take_gil(thread);
  const std::exception_ptr failure = failure_of(work);
  PyEval_SaveThread();
  if (failure) std::rethrow_exception(failure);
}

void handle_signals() {
  with_gil([] {
    if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
  });
}

}  // namespace asterism::python
