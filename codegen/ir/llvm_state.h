#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include "codegen/ir/emitter.h"
#include "frontend/error.h"

// What this folder's classes hide from the translators, which would take long to compile with LLVM's headers.
namespace asterism::codegen {

using Builder = llvm::IRBuilder<llvm::ConstantFolder, llvm::IRBuilderCallbackInserter>;

struct ModuleBuilder::State {
  /// LLVM cannot be interrupted and its memory cannot be metered, so this bounds both.
  static constexpr uint64_t most_instructions = 500000;

  void check_size() const {
    if (instructions <= most_instructions) return;
    throw Error(
        ErrorKind::limit,
        "the query's code would have more than 500,000 instructions; split the query, or list constants with VALUES");
  }

  uint64_t instructions = 0;
  llvm::LLVMContext context;
  llvm::Module module{"query", context};
};

struct Emitter::State {
  explicit State(ModuleBuilder::State& whole)
      : owner(whole),
        module(whole.module),
        builder(whole.context, llvm::ConstantFolder(),
                llvm::IRBuilderCallbackInserter([&whole](llvm::Instruction*) { ++whole.instructions; })) {}

  /// Adds a block to the prologue or to the body, whichever is being written, and goes on there.
  void continue_in(llvm::BasicBlock* block) {
    block->insertInto(function, hoisting != 0 ? body : nullptr);
    builder.SetInsertPoint(block);
  }

  ModuleBuilder::State& owner;
  llvm::Module& module;
  Builder builder;
  llvm::Function* function = nullptr;
  llvm::BasicBlock* body = nullptr;
  llvm::BasicBlock* other_end = nullptr;  ///< The end of the prologue or, while that is being written, of the body.
  unsigned hoisting = 0;
  bool has_resumption = false;
};

}  // namespace asterism::codegen
