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

#include "codegen/jit/llvm_errors.h"
#include "codegen/jit/llvm_failures.h"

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

/// A TargetMachine with its passes. It takes long to set up, and serves one thread at a time.
class Backend {
 public:
  Backend(Effort effort, llvm::CodeGenFileType type) : machine_(make_machine(effort)) {
    machine_->Options.MCOptions.AsmVerbose = type == llvm::CodeGenFileType::AssemblyFile;
    if (machine_->addPassesToEmitFile(*passes_, stream_, nullptr, type)) {
      throw Error(ErrorKind::internal, "LLVM cannot write code for this machine");
    }
  }

  llvm::TargetMachine& machine() const { return *machine_; }

  std::string object_of(llvm::Module& module) {
    bytes_.clear();
    passes_->run(module);
    return std::string(bytes_);
  }

  /// The passes hold back the end of a text until they are destroyed.
  std::string assembly_of(llvm::Module& module) && {
    passes_->run(module);
    passes_.reset();
    return std::string(bytes_);
  }

 private:
  std::unique_ptr<llvm::TargetMachine> machine_;
  llvm::SmallString<0> bytes_;
  llvm::raw_svector_ostream stream_{bytes_};
  std::optional<llvm::legacy::PassManager> passes_{std::in_place};
};

/// The idle backends of one effort.
class BackendShelf {
 public:
  static BackendShelf& of(Effort effort) {
    static auto* const kept_to_the_end = new std::array<BackendShelf, 2>;
    return kept_to_the_end->at(static_cast<size_t>(effort));
  }

  std::unique_ptr<Backend> take() {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return nullptr;
    std::unique_ptr<Backend> backend = std::move(idle_.back());
    idle_.pop_back();
    return backend;
  }

  void put(std::unique_ptr<Backend> backend) {
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(backend));
  }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<Backend>> idle_;
};

/// A module with what works on it. LLVM cannot be unwound, so after a failure this must never be destroyed.
struct Compilation {
  /// With no range it keeps every function, and the names of values.
  void read(std::string_view bitcode, std::optional<PipelineRange> only) {
    context.setDiscardValueNames(only.has_value());
    module = checked(llvm::getLazyBitcodeModule({bitcode, "query"}, context));
    uint32_t pipeline = 0;
    for (llvm::Function& function : *module) {
      if (!function.isMaterializable() || !only) continue;
      if (pipeline < only->begin || pipeline >= only->end) function.deleteBody();
      ++pipeline;
    }
    check(module->materializeAll());
  }

  template <class Work>
  static std::string run(const Work& work) {
    auto* const left_after_failure = new Compilation;
    std::string result;
    run_abandonable(left_after_failure->context, [&] { result = work(*left_after_failure); });
    delete left_after_failure;
    return result;
  }

  llvm::LLVMContext context;
  std::unique_ptr<llvm::Module> module;
  std::unique_ptr<Backend> backend;
};

void prepare(llvm::Module& module, llvm::TargetMachine& machine, Effort effort) {
  module.setTargetTriple(machine.getTargetTriple().str());
  module.setDataLayout(machine.createDataLayout());
  if (effort == Effort::fast) return;
  const std::unique_ptr<LLVMOpaquePassBuilderOptions, void (*)(LLVMPassBuilderOptionsRef)> options(
      LLVMCreatePassBuilderOptions(), LLVMDisposePassBuilderOptions);
  check(llvm::unwrap(LLVMRunPasses(llvm::wrap(&module), optimizing_passes,
                                   reinterpret_cast<LLVMTargetMachineRef>(&machine), options.get())));
}

}  // namespace

std::string compile_object(std::string_view bitcode, Effort effort, PipelineRange pipelines) {
  return Compilation::run([&](Compilation& work) {
    work.backend = BackendShelf::of(effort).take();
    if (!work.backend) work.backend = std::make_unique<Backend>(effort, llvm::CodeGenFileType::ObjectFile);
    work.read(bitcode, pipelines);
    prepare(*work.module, work.backend->machine(), effort);
    std::string object = work.backend->object_of(*work.module);
    BackendShelf::of(effort).put(std::move(work.backend));
    return object;
  });
}

std::string show_assembly(std::string_view bitcode, Effort effort) {
  return Compilation::run([&](Compilation& work) {
    work.backend = std::make_unique<Backend>(effort, llvm::CodeGenFileType::AssemblyFile);
    work.read(bitcode, std::nullopt);
    prepare(*work.module, work.backend->machine(), effort);
    return std::move(*work.backend).assembly_of(*work.module);
  });
}

std::string show_ir(std::string_view bitcode, Effort effort) {
  return Compilation::run([&](Compilation& work) {
    work.read(bitcode, std::nullopt);
    if (effort == Effort::optimized) prepare(*work.module, *make_machine(effort), effort);
    std::string text;
    llvm::raw_string_ostream stream(text);
    work.module->print(stream, nullptr);
    return text;
  });
}

}  // namespace asterism::codegen
