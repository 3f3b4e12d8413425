#include "codegen/jit/linker.h"

#include <mutex>

#include <llvm/ExecutionEngine/Orc/Core.h>
#include <llvm/ExecutionEngine/Orc/ExecutorProcessControl.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include "codegen/ir/emitter.h"
#include "codegen/jit/llvm_errors.h"
#include "codegen/jit/llvm_failures.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {

namespace orc = llvm::orc;

struct Linker::Session {
  Session()
      : orc(checked(orc::SelfExecutorProcessControl::Create(nullptr, std::make_unique<orc::InPlaceTaskDispatcher>()))),
        layer(orc),
        runtime(orc.createBareJITDylib("runtime")) {
    orc.setErrorReporter([this](llvm::Error error) { cause = llvm::toString(std::move(error)); });
    orc::SymbolMap symbols;
    for (const entry::Symbol& symbol : entry::symbols()) {
      symbols[orc.intern(symbol.name)] = {orc::ExecutorAddr::fromPtr(symbol.address),
                                          llvm::JITSymbolFlags::Exported | llvm::JITSymbolFlags::Callable};
    }
    check(runtime.define(orc::absoluteSymbols(std::move(symbols))));
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { llvm::consumeError(orc.endSession()); }

  std::string cause;  ///< Of the last failed link, which a look-up's own error leaves out.
  orc::ExecutionSession orc;
  orc::ObjectLinkingLayer layer;
  orc::JITDylib& runtime;
  std::recursive_mutex mutex;  ///< With tasks done in place, one thread could otherwise finish another's link.
  uint64_t libraries = 0;
};

Linker::Linker() {
  // An engine makes its linker before any other use of LLVM.
  handle_llvm_failures();
  session_ = std::make_shared<Session>();
}

LinkedCode Linker::link(const std::string& object, PipelineRange pipelines) const {
  Session& session = *session_;
  LinkedCode code;
  const std::lock_guard lock(session.mutex);
  orc::JITDylib& library = session.orc.createBareJITDylib(std::to_string(session.libraries++));
  code.memory = std::shared_ptr<void>(&library, [owner = session_](orc::JITDylib* used) {
    const std::lock_guard removing(owner->mutex);
    llvm::consumeError(owner->orc.removeJITDylib(*used));
  });
  library.addToLinkOrder(session.runtime);
  check(session.layer.add(library, llvm::MemoryBuffer::getMemBufferCopy(object)));
  for (uint32_t pipeline = pipelines.begin; pipeline < pipelines.end; ++pipeline) {
    auto symbol = session.orc.lookup({&library}, pipeline_symbol(pipeline));
    if (!symbol) {
      const std::string problem = llvm::toString(symbol.takeError());
      throw Error(ErrorKind::internal, "LLVM cannot link the code: " + problem + ": " + session.cause);
    }
    code.functions.push_back(symbol->getAddress().toPtr<PipelineFunction>());
  }
  return code;
}

}  // namespace asterism::codegen
