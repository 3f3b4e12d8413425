#include "codegen/ir/label.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/ValueHandle.h>

#include "codegen/ir/llvm_state.h"

namespace asterism::codegen {

struct Label::State {
  struct Arrival {
    llvm::BasicBlock* from;
    std::vector<llvm::Value*> values;
  };

  Emitter& emit;
  llvm::WeakTrackingVH handle;  ///< Follows a block that is merged into another.
  std::vector<Arrival> arrivals;
  std::vector<llvm::PHINode*> loop_values;

  llvm::BasicBlock* block() const { return llvm::cast<llvm::BasicBlock>(static_cast<llvm::Value*>(handle)); }
};

Label::Label(Emitter& emit, std::string_view name) {
  emit.state().owner.check_size();
  // The function owns the block from the start, so that an error leaks nothing.
  llvm::Function* const function = emit.state().function;
  state_ = std::make_shared<State>(State{emit, llvm::BasicBlock::Create(function->getContext(), name, function)});
}

void Label::note_arrival(const Values& values) const {
  State::Arrival arrival{state_->emit.state().builder.GetInsertBlock()};
  for (const Input& value : values) arrival.values.push_back(value.in(state_->emit).value());
  for (size_t i = 0; i < state_->loop_values.size(); ++i) {
    state_->loop_values[i]->addIncoming(arrival.values[i], arrival.from);
  }
  if (!values.empty()) state_->arrivals.push_back(std::move(arrival));
}

void Label::jump(const Values& values) const {
  Emitter::State& code = state_->emit.state();
  llvm::BasicBlock* const here = code.builder.GetInsertBlock();
  if (values.empty() && here->empty() && here != code.body && !here->isEntryBlock()) {
    here->replaceAllUsesWith(state_->block());
    here->eraseFromParent();
  } else {
    note_arrival(values);
    code.builder.CreateBr(state_->block());
  }
  code.builder.ClearInsertionPoint();
}

void Label::branch(Reg flag, bool jumps_if_set, bool rarely, const Values& values) const {
  if (flag.is(jumps_if_set ? 0 : 1)) return;
  Emitter::State& code = state_->emit.state();
  note_arrival(values);
  llvm::LLVMContext& context = code.module.getContext();
  llvm::BasicBlock* const next = llvm::BasicBlock::Create(context);
  code.builder.CreateCondBr(flag.value(), jumps_if_set ? state_->block() : next, jumps_if_set ? next : state_->block(),
                            rarely ? llvm::MDBuilder(context).createUnlikelyBranchWeights() : nullptr);
  code.continue_in(next);
}

void Label::jump_if(Reg flag, const Values& values) const { branch(flag, true, false, values); }
void Label::jump_unless(Reg flag, const Values& values) const { branch(flag, false, false, values); }
void Label::rarely_jump_if(Reg flag, const Values& values) const { branch(flag, true, true, values); }

void Label::resume_at(Reg number, const std::vector<Label>& labels) {
  Emitter::State& code = number.emitter().state();
  code.has_resumption = true;
  llvm::SwitchInst* const choice = code.builder.CreateSwitch(number.value(), labels.front().state_->block());
  for (size_t i = 1; i < labels.size(); ++i) choice->addCase(code.builder.getInt64(i), labels[i].state_->block());
  code.builder.ClearInsertionPoint();
}

std::vector<Reg> Label::open(bool is_loop) const {
  Emitter::State& code = state_->emit.state();
  state_->block()->removeFromParent();
  code.continue_in(state_->block());
  const std::vector<State::Arrival>& arrivals = state_->arrivals;
  std::vector<Reg> values;
  for (size_t i = 0; !arrivals.empty() && i < arrivals.front().values.size(); ++i) {
    llvm::Value* value = arrivals.front().values[i];
    if (is_loop || llvm::any_of(arrivals, [&](const State::Arrival& other) { return other.values[i] != value; })) {
      llvm::PHINode* const merged = code.builder.CreatePHI(value->getType(), arrivals.size() + 1);
      for (const State::Arrival& arrival : arrivals) merged->addIncoming(arrival.values[i], arrival.from);
      if (is_loop) state_->loop_values.push_back(merged);
      value = merged;
    }
    values.emplace_back(state_->emit, value);
  }
  return values;
}

std::vector<Reg> Label::enter() const { return open(false); }
std::vector<Reg> Label::enter_loop() const { return open(true); }

bool Label::enter_if_used() const {
  if (state_->block()->use_empty()) {
    state_->block()->eraseFromParent();
    return false;
  }
  enter();
  return true;
}

}  // namespace asterism::codegen
