#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>

#include "codegen/ir/emitter.h"

// What this folder's classes hide from the translators, which would take long to compile with LLVM's headers.
namespace asterism::codegen {

struct ModuleBuilder::State {
  llvm::LLVMContext context;
  llvm::Module module{"query", context};
};

struct Emitter::State {
  explicit State(llvm::Module& owner) : module(owner), builder(owner.getContext()) {}

  /// Adds a block to the prologue or to the body, whichever is being written, and goes on there.
  void continue_in(llvm::BasicBlock* block) {
    block->insertInto(function, hoisting != 0 ? body : nullptr);
    builder.SetInsertPoint(block);
  }

  llvm::Module& module;
  llvm::IRBuilder<> builder;
  llvm::Function* function = nullptr;
  llvm::BasicBlock* body = nullptr;
  llvm::BasicBlock* other_end = nullptr;  ///< The end of the prologue or, while that is being written, of the body.
  unsigned hoisting = 0;
  bool has_resumption = false;
};

}  // namespace asterism::codegen
