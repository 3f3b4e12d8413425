#include "codegen/ir/reg.h"

#include <array>

#include <llvm/IR/MDBuilder.h>

#include "codegen/ir/llvm_state.h"

namespace asterism::codegen {
namespace {

using Opcode = llvm::Instruction::BinaryOps;
using Predicate = llvm::CmpInst::Predicate;

Builder& builder_of(Reg reg) { return reg.emitter().state().builder; }

Reg beside(Reg reg, llvm::Value* value) { return {reg.emitter(), value}; }

llvm::Value* value_beside(Reg reg, Input input) { return input.in(reg.emitter()).value(); }

/// The fast tier runs no pass, so what is plainly needless is left out here.
Reg binary(Opcode opcode, Reg left, Input right) {
  llvm::Value* const other = value_beside(left, right);
  llvm::Type* const type = other->getType();
  if (other == llvm::ConstantExpr::getBinOpIdentity(opcode, type, true)) return left;
  if (left.value() == llvm::ConstantExpr::getBinOpIdentity(opcode, type)) return beside(left, other);
  llvm::Constant* const absorber = llvm::ConstantExpr::getBinOpAbsorber(opcode, type);
  if (other == absorber || left.value() == absorber) return beside(left, absorber);
  return beside(left, builder_of(left).CreateBinOp(opcode, left.value(), other));
}

Reg relation(Predicate predicate, Reg left, Input right) {
  return beside(left, builder_of(left).CreateICmp(predicate, left.value(), value_beside(left, right)));
}

llvm::Value* as_double(Reg word) {
  return builder_of(word).CreateBitCast(word.value(), builder_of(word).getDoubleTy());
}

Reg as_word(Reg beside_this, llvm::Value* number) {
  return beside(beside_this, builder_of(beside_this).CreateBitCast(number, builder_of(beside_this).getInt64Ty()));
}

}  // namespace

Reg Input::in(Emitter& emit) const { return reg_ ? *reg_ : emit.word(number_); }

bool Reg::is(uint64_t number) const {
  const auto* constant = llvm::dyn_cast<llvm::ConstantInt>(value_);
  return constant != nullptr && constant->getZExtValue() == number;
}

Reg Reg::named(std::string_view name) const {
  if (llvm::isa<llvm::Instruction>(value_) && !value_->hasName()) value_->setName(name);
  return *this;
}

Reg Reg::advanced(Input count, size_t element_bytes) const {
  const Reg steps = count.in(*emitter_);
  if (steps.is(0) || element_bytes == 0) return *this;
  Builder& builder = builder_of(*this);
  llvm::Type* const type = element_bytes <= 8 ? static_cast<llvm::Type*>(builder.getIntNTy(element_bytes * 8))
                                              : llvm::ArrayType::get(builder.getInt8Ty(), element_bytes);
  return beside(*this, builder.CreateGEP(type, value_, steps.value()));
}

Reg Reg::element(Input index, size_t element_bytes) const {
  Builder& builder = builder_of(*this);
  llvm::Value* const loaded =
      builder.CreateLoad(builder.getIntNTy(element_bytes * 8), advanced(index, element_bytes).value());
  return beside(*this, builder.CreateZExt(loaded, builder.getInt64Ty()));
}

Reg Reg::unaligned_at(Input byte_offset, size_t bytes) const {
  Builder& builder = builder_of(*this);
  llvm::Value* const loaded =
      builder.CreateAlignedLoad(builder.getIntNTy(bytes * 8), advanced(byte_offset, 1).value(), llvm::Align(1));
  return beside(*this, builder.CreateZExt(loaded, builder.getInt64Ty()));
}

Reg Reg::word_at(size_t byte_offset) const { return advanced(byte_offset, 1).element(0, 8); }

Reg Reg::pointer_at(size_t byte_offset) const {
  Builder& builder = builder_of(*this);
  return beside(*this, builder.CreateLoad(builder.getPtrTy(), advanced(byte_offset, 1).value()));
}

void Reg::store_at(size_t byte_offset, Input value) const {
  builder_of(*this).CreateStore(value_beside(*this, value), advanced(byte_offset, 1).value());
}

Reg operator+(Reg left, Input right) { return binary(Opcode::Add, left, right); }
Reg operator-(Reg left, Input right) { return binary(Opcode::Sub, left, right); }
Reg operator*(Reg left, Input right) { return binary(Opcode::Mul, left, right); }
Reg operator&(Reg left, Input right) { return binary(Opcode::And, left, right); }
Reg operator|(Reg left, Input right) { return binary(Opcode::Or, left, right); }
Reg operator^(Reg left, Input right) { return binary(Opcode::Xor, left, right); }
Reg operator<<(Reg left, Input right) { return binary(Opcode::Shl, left, right); }
Reg operator>>(Reg left, Input right) { return binary(Opcode::LShr, left, right); }
Reg operator!(Reg flag) { return beside(flag, builder_of(flag).CreateNot(flag.value())); }

Reg equal(Reg left, Input right) { return relation(Predicate::ICMP_EQ, left, right); }
Reg differ(Reg left, Input right) { return relation(Predicate::ICMP_NE, left, right); }
Reg operator<(Reg left, Input right) { return relation(Predicate::ICMP_ULT, left, right); }
Reg operator<=(Reg left, Input right) { return relation(Predicate::ICMP_ULE, left, right); }
Reg operator>(Reg left, Input right) { return relation(Predicate::ICMP_UGT, left, right); }
Reg operator>=(Reg left, Input right) { return relation(Predicate::ICMP_UGE, left, right); }

Reg select(Reg flag, Input if_set, Input if_clear) {
  if (flag.is(0) || flag.is(1)) return (flag.is(1) ? if_set : if_clear).in(flag.emitter());
  return beside(flag,
                builder_of(flag).CreateSelect(flag.value(), value_beside(flag, if_set), value_beside(flag, if_clear)));
}

Reg select_blindly(Reg flag, Input if_set, Input if_clear) {
  const Reg chosen = select(flag, if_set, if_clear);
  if (auto* instruction = llvm::dyn_cast<llvm::SelectInst>(chosen.value())) {
    instruction->setMetadata(llvm::LLVMContext::MD_unpredictable,
                             llvm::MDBuilder(instruction->getContext()).createUnpredictable());
  }
  return chosen;
}

Reg minimum(Reg left, Input right) { return select(left < right, left, right); }
Reg maximum(Reg left, Input right) { return select(left > right, left, right); }

Reg widen(Reg flag) { return beside(flag, builder_of(flag).CreateZExt(flag.value(), builder_of(flag).getInt64Ty())); }

Reg count_bits(Reg word) {
  return beside(word, builder_of(word).CreateUnaryIntrinsic(llvm::Intrinsic::ctpop, word.value()));
}

Reg rotate_left(Reg word, unsigned bits) { return word << bits | word >> (64 - bits); }

Reg compare(Comparison comparison, Reg left, Reg right, Signedness signedness) {
  constexpr std::array predicates{Predicate::ICMP_EQ,  Predicate::ICMP_NE,  Predicate::ICMP_ULT,
                                  Predicate::ICMP_ULE, Predicate::ICMP_UGT, Predicate::ICMP_UGE};
  const Predicate predicate = predicates.at(static_cast<size_t>(comparison));
  return relation(signedness == Signedness::is_signed ? llvm::ICmpInst::getSignedPredicate(predicate) : predicate, left,
                  right);
}

Checked checked(Arithmetic operation, Reg left, Input right, Signedness signedness) {
  namespace ids = llvm::Intrinsic;
  constexpr std::array of_signed{ids::sadd_with_overflow, ids::ssub_with_overflow, ids::smul_with_overflow};
  constexpr std::array of_unsigned{ids::uadd_with_overflow, ids::usub_with_overflow, ids::umul_with_overflow};
  const Reg other = right.in(left.emitter());
  if (operation == Arithmetic::multiply && (left.is(1) || other.is(1))) {
    return {left * other, left.emitter().flag(false)};
  }
  Builder& builder = builder_of(left);
  llvm::Value* const pair = builder.CreateBinaryIntrinsic(
      (signedness == Signedness::is_signed ? of_signed : of_unsigned).at(static_cast<size_t>(operation)), left.value(),
      other.value());
  return {beside(left, builder.CreateExtractValue(pair, 0)), beside(left, builder.CreateExtractValue(pair, 1))};
}

Reg shift_right_signed(Reg word, unsigned bits) { return binary(Opcode::AShr, word, bits); }

Reg compare_doubles(Comparison comparison, Reg left, Reg right) {
  constexpr std::array predicates{Predicate::FCMP_OEQ, Predicate::FCMP_UNE, Predicate::FCMP_OLT,
                                  Predicate::FCMP_OLE, Predicate::FCMP_OGT, Predicate::FCMP_OGE};
  llvm::Value* const first = as_double(left);
  return beside(left,
                builder_of(left).CreateFCmp(predicates.at(static_cast<size_t>(comparison)), first, as_double(right)));
}

Reg compute_doubles(Arithmetic operation, Reg left, Input right) {
  constexpr std::array opcodes{Opcode::FAdd, Opcode::FSub, Opcode::FMul, Opcode::FDiv};
  llvm::Value* const first = as_double(left);
  return as_word(left, builder_of(left).CreateBinOp(opcodes.at(static_cast<size_t>(operation)), first,
                                                    as_double(right.in(left.emitter()))));
}

Reg signed_to_double(Reg word) {
  return as_word(word, builder_of(word).CreateSIToFP(word.value(), builder_of(word).getDoubleTy()));
}

Reg load_shared(Reg pointer, size_t bytes) {
  Builder& builder = builder_of(pointer);
  llvm::LoadInst* const load =
      builder.CreateAlignedLoad(builder.getIntNTy(bytes * 8), pointer.value(), llvm::Align(bytes));
  load->setAtomic(llvm::AtomicOrdering::Monotonic);
  return beside(pointer, builder.CreateZExt(load, builder.getInt64Ty()));
}

Reg fetch_or(Reg pointer, Reg bits) {
  return beside(pointer, builder_of(pointer).CreateAtomicRMW(llvm::AtomicRMWInst::Or, pointer.value(), bits.value(),
                                                             llvm::Align(8), llvm::AtomicOrdering::Monotonic));
}

}  // namespace asterism::codegen
