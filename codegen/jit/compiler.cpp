#include "codegen/jit/compiler.h"

#include <array>
#include <mutex>
#include <vector>

#include <llvm-c/Transforms/PassBuilder.h>
#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>
#include <llvm/TargetParser/SubtargetFeature.h>

#include "codegen/ir/emitter.h"
#include "codegen/jit/llvm_errors.h"

namespace asterism::codegen {
namespace {

/// The generator has hoisted what it can, so few passes pay for their time.
constexpr const char* optimizing_passes =
    "function(sroa,early-cse,instcombine<no-verify-fixpoint>,simplifycfg,jump-threading,loop-mssa(licm),"
    "instcombine<no-verify-fixpoint>,adce)";

std::unique_ptr<llvm::TargetMachine> make_machine(Effort effort) {
  static const std::string features = [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    llvm::SubtargetFeatures all;
    for (const auto& feature : llvm::sys::getHostCPUFeatures()) all.AddFeature(feature.first(), feature.second);
    return all.getString();
  }();
  const std::string triple = llvm::sys::getProcessTriple();
  std::string problem;
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(triple, problem);
  if (target == nullptr) throw Error(ErrorKind::internal, "LLVM cannot compile for this machine: " + problem);
  return std::unique_ptr<llvm::TargetMachine>(target->createTargetMachine(
      triple, llvm::sys::getHostCPUName(), features, {}, llvm::Reloc::PIC_, llvm::CodeModel::Small,
      effort == Effort::fast ? llvm::CodeGenOptLevel::None : llvm::CodeGenOptLevel::Less, true));
}

/// A TargetMachine takes long to warm up, and serves one thread at a time.
class BorrowedMachine {
 public:
  explicit BorrowedMachine(Effort effort) : shelf_(shelves()[static_cast<size_t>(effort)]) {
    std::unique_lock lock(shelf_.mutex);
    if (shelf_.idle.empty()) {
      lock.unlock();
      machine_ = make_machine(effort);
    } else {
      machine_ = std::move(shelf_.idle.back());
      shelf_.idle.pop_back();
    }
  }
  BorrowedMachine(const BorrowedMachine&) = delete;
  BorrowedMachine& operator=(const BorrowedMachine&) = delete;
  ~BorrowedMachine() {
    const std::lock_guard lock(shelf_.mutex);
    shelf_.idle.push_back(std::move(machine_));
  }

  llvm::TargetMachine& operator*() const { return *machine_; }

 private:
  struct Shelf {
    std::mutex mutex;
    std::vector<std::unique_ptr<llvm::TargetMachine>> idle;
  };
  static std::array<Shelf, 2>& shelves() {
    static auto* const kept_to_the_end = new std::array<Shelf, 2>;
    return *kept_to_the_end;
  }

  Shelf& shelf_;
  std::unique_ptr<llvm::TargetMachine> machine_;
};

std::unique_ptr<llvm::Module> read_module(std::string_view bitcode, llvm::LLVMContext& context,
                                          std::optional<uint32_t> only_pipeline) {
  std::unique_ptr<llvm::Module> module = checked(llvm::getLazyBitcodeModule({bitcode, "query"}, context));
  for (llvm::Function& function : *module) {
    const bool unwanted = only_pipeline && function.getName() != pipeline_symbol(*only_pipeline);
    if (unwanted && function.isMaterializable()) function.deleteBody();
  }
  check(module->materializeAll());
  return module;
}

void prepare(llvm::Module& module, llvm::TargetMachine& machine, Effort effort) {
  module.setTargetTriple(machine.getTargetTriple().str());
  module.setDataLayout(machine.createDataLayout());
  if (effort == Effort::fast) return;
  const std::unique_ptr<LLVMOpaquePassBuilderOptions, void (*)(LLVMPassBuilderOptionsRef)> options(
      LLVMCreatePassBuilderOptions(), LLVMDisposePassBuilderOptions);
  check(llvm::unwrap(LLVMRunPasses(llvm::wrap(&module), optimizing_passes,
                                   reinterpret_cast<LLVMTargetMachineRef>(&machine), options.get())));
}

std::string lower(std::string_view bitcode, Effort effort, std::optional<uint32_t> only_pipeline,
                  llvm::CodeGenFileType type) {
  const BorrowedMachine machine(effort);
  llvm::LLVMContext context;
  context.setDiscardValueNames(type == llvm::CodeGenFileType::ObjectFile);
  const std::unique_ptr<llvm::Module> module = read_module(bitcode, context, only_pipeline);
  prepare(*module, *machine, effort);
  (*machine).Options.MCOptions.AsmVerbose = type == llvm::CodeGenFileType::AssemblyFile;
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  {
    llvm::legacy::PassManager passes;
    if ((*machine).addPassesToEmitFile(passes, stream, nullptr, type)) {
      throw Error(ErrorKind::internal, "LLVM cannot write code for this machine");
    }
    passes.run(*module);
  }
  return std::string(bytes);
}

}  // namespace

std::string compile_object(std::string_view bitcode, Effort effort, std::optional<uint32_t> only_pipeline) {
  return lower(bitcode, effort, only_pipeline, llvm::CodeGenFileType::ObjectFile);
}

std::string show_assembly(std::string_view bitcode, Effort effort) {
  return lower(bitcode, effort, std::nullopt, llvm::CodeGenFileType::AssemblyFile);
}

std::string show_ir(std::string_view bitcode, Effort effort) {
  llvm::LLVMContext context;
  const std::unique_ptr<llvm::Module> module = read_module(bitcode, context, std::nullopt);
  if (effort == Effort::optimized) prepare(*module, *BorrowedMachine(effort), effort);
  std::string text;
  llvm::raw_string_ostream stream(text);
  module->print(stream, nullptr);
  return text;
}

}  // namespace asterism::codegen
