#pragma once

#include <functional>

namespace llvm {
class LLVMContext;
}

// Left to itself, LLVM ends the process when it fails. Its handlers are global, but only within the copy of LLVM that
// is linked into the engine and exports nothing, so another user of LLVM in the process keeps its own.
namespace asterism::codegen {

/// From now on, a lack of memory throws std::bad_alloc, and a fatal error names its cause. It may be called again.
void handle_llvm_failures();

/// Runs work in which an error of LLVM, fatal or reported to that context, throws an Error. LLVM's own frames are not
/// unwound, so what the work has used must then be abandoned, and not destroyed.
void run_abandonable(llvm::LLVMContext& context, const std::function<void()>& work);

}  // namespace asterism::codegen
