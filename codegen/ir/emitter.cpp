#include "codegen/ir/emitter.h"

#include <algorithm>
#include <array>

#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Verifier.h>
#include <llvm/Support/raw_ostream.h>
#include <llvm/Transforms/Utils/Local.h>

#include "codegen/ir/llvm_state.h"
#include "frontend/error.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

/// Moves to the stack the values that reach a use only by way of Label::resume_at.
void restore_dominance(llvm::Function& function) {
  const llvm::DominatorTree tree(function);
  std::vector<llvm::Instruction*> strays;
  for (llvm::Instruction& instruction : llvm::instructions(function)) {
    const auto dominated = [&](const llvm::Use& use) { return tree.dominates(&instruction, use); };
    if (!llvm::all_of(instruction.uses(), dominated)) strays.push_back(&instruction);
  }
  for (llvm::Instruction* stray : strays) llvm::DemoteRegToStack(*stray);
}

/// Translators read whole structs and leave it to this to drop the fields that they did not use.
void drop_unused(llvm::Function& function) {
  for (llvm::BasicBlock& block : llvm::reverse(function)) {
    for (llvm::Instruction& instruction : llvm::make_early_inc_range(llvm::reverse(block))) {
      if (llvm::isInstructionTriviallyDead(&instruction)) instruction.eraseFromParent();
    }
  }
}

llvm::Value* allocate(llvm::Function& function, llvm::Type* type, std::string_view name) {
  llvm::BasicBlock& first = function.getEntryBlock();
  return llvm::IRBuilder<>(&first, first.begin()).CreateAlloca(type, nullptr, name);
}

}  // namespace

ModuleBuilder::ModuleBuilder() : state_(std::make_unique<State>()) {
  // Without a layout, LLVM takes words to be aligned to four bytes.
  state_->module.setDataLayout("e-i64:64");
}

ModuleBuilder::~ModuleBuilder() = default;

std::string ModuleBuilder::bitcode(bool verify) const {
  std::string bytes;
  llvm::raw_string_ostream stream(bytes);
  if (verify && llvm::verifyModule(state_->module, &stream)) {
    throw Error(ErrorKind::internal, "the generated code is invalid: " + bytes);
  }
  llvm::WriteBitcodeToFile(state_->module, stream);
  return bytes;
}

std::string pipeline_symbol(uint32_t pipeline) { return "pipeline." + std::to_string(pipeline); }

Emitter::Emitter(ModuleBuilder& module) : state_(std::make_unique<State>(module.state())) {
  State& state = *state_;
  llvm::Type* const word = state.builder.getInt64Ty();
  llvm::Type* const pointer = state.builder.getPtrTy();
  state.function = llvm::Function::Create(llvm::FunctionType::get(word, {pointer, pointer, pointer, word, word}, false),
                                          llvm::Function::ExternalLinkage, "", state.module);
  state.function->setDoesNotThrow();
  constexpr std::array names{"frame", "rows", "sets", "begin", "end"};
  for (llvm::Argument& argument : state.function->args()) argument.setName(names.at(argument.getArgNo()));
  state.other_end = llvm::BasicBlock::Create(state.module.getContext(), "prologue", state.function);
  state.body = llvm::BasicBlock::Create(state.module.getContext(), "body", state.function);
  state.builder.SetInsertPoint(state.body);
}

Emitter::~Emitter() = default;

Reg Emitter::parameter(Parameter parameter) {
  return {*this, state_->function->getArg(static_cast<unsigned>(parameter))};
}

Reg Emitter::word(uint64_t number) { return {*this, state_->builder.getInt64(number)}; }

Reg Emitter::flag(bool value) { return {*this, state_->builder.getInt1(value)}; }

Reg Emitter::scratch(size_t words, std::string_view name) {
  return {*this, allocate(*state_->function, llvm::ArrayType::get(state_->builder.getInt64Ty(), words), name)};
}

Reg Emitter::place_for(Reg value, std::string_view name) {
  const Reg place(*this, allocate(*state_->function, value.value()->getType(), name));
  place.store_at(0, value);
  return place;
}

Reg Local::get() const {
  llvm::Type* const type = llvm::cast<llvm::AllocaInst>(place_.value())->getAllocatedType();
  return {place_.emitter(), place_.emitter().state().builder.CreateLoad(type, place_.value())};
}

Emitter::Hoisting::Hoisting(Emitter& emit) : state_(emit.state()) {
  if (state_.hoisting++ == 0)
    state_.builder.SetInsertPoint(std::exchange(state_.other_end, state_.builder.GetInsertBlock()));
}

Emitter::Hoisting::~Hoisting() {
  if (--state_.hoisting == 0)
    state_.builder.SetInsertPoint(std::exchange(state_.other_end, state_.builder.GetInsertBlock()));
}

Reg Emitter::call_entry(const void* function, Type result, const std::vector<Type>& parameters,
                        const std::vector<Input>& arguments) {
  Builder& builder = state_->builder;
  const auto lower = [&](Type type) -> llvm::Type* {
    if (type == Type::pointer) return builder.getPtrTy();
    return type == Type::word ? builder.getInt64Ty() : builder.getVoidTy();
  };
  const auto symbols = entry::symbols();
  const auto symbol = std::ranges::find(symbols, function, &entry::Symbol::address);
  if (symbol == symbols.end() || arguments.size() != parameters.size()) {
    throw Error(ErrorKind::internal, "generated code makes a call that the runtime does not offer");
  }
  llvm::SmallVector<llvm::Type*> types;
  llvm::SmallVector<llvm::Value*> values;
  for (size_t i = 0; i < parameters.size(); ++i) {
    types.push_back(lower(parameters[i]));
    values.push_back(arguments[i].in(*this).value());
  }
  llvm::FunctionType* const type = llvm::FunctionType::get(lower(result), types, false);
  return {*this, builder.CreateCall(state_->module.getOrInsertFunction(symbol->name, type), values)};
}

uint64_t Emitter::finish(uint32_t pipeline, Reg result) {
  State& state = *state_;
  state.builder.CreateRet(result.value());
  state.builder.SetInsertPoint(state.other_end);
  state.builder.CreateBr(state.body);
  state.function->setName(pipeline_symbol(pipeline));
  // Pipelines are begun from the result down, and are easier to read in the order in which they run.
  state.function->removeFromParent();
  state.module.getFunctionList().push_back(state.function);
  drop_unused(*state.function);
  if (state.has_resumption) restore_dominance(*state.function);
  return state.function->getInstructionCount();
}

}  // namespace asterism::codegen
