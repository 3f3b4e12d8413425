#include "codegen/jit/llvm_failures.h"

#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <new>

#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/DiagnosticPrinter.h>
#include <llvm/IR/LLVMContext.h>
#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/raw_ostream.h>

#include "frontend/error.h"

namespace asterism::codegen {
namespace {

thread_local bool is_abandonable = false;

[[noreturn]] void on_fatal_error(void* /*unused*/, const char* cause, bool /*wants_crash_report*/) {
  if (is_abandonable) throw Error(ErrorKind::internal, std::string("LLVM failed: ") + cause);
  // It may hold locks or have half changed what all queries share, as the linker does.
  std::fprintf(stderr, "asterism: LLVM failed, and the process cannot go on: %s\n", cause);
  std::abort();
}

void on_diagnostic(const llvm::DiagnosticInfo* diagnostic, void* /*unused*/) {
  if (diagnostic->getSeverity() != llvm::DS_Error) return;
  std::string cause;
  llvm::raw_string_ostream stream(cause);
  llvm::DiagnosticPrinterRawOStream printer(stream);
  diagnostic->print(printer);
  on_fatal_error(nullptr, cause.c_str(), false);
}

}  // namespace

void handle_llvm_failures() {
  static std::once_flag once;
  std::call_once(once, [] {
    llvm::install_bad_alloc_error_handler([](void*, const char*, bool) { throw std::bad_alloc(); });
    llvm::install_fatal_error_handler(on_fatal_error);
  });
}

void run_abandonable(llvm::LLVMContext& context, const std::function<void()>& work) {
  handle_llvm_failures();
  context.setDiagnosticHandlerCallBack(on_diagnostic, nullptr, true);
  is_abandonable = true;
  try {
    work();
  } catch (...) {
    is_abandonable = false;
    throw;
  }
  is_abandonable = false;
}

}  // namespace asterism::codegen
