#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace llvm {
class Value;
}

namespace asterism::codegen {

class Emitter;
class Input;

/// A value of the generated code: a 64-bit word, a flag or a pointer. Its operators emit instructions, and read words
/// as unsigned.
class Reg {
 public:
  Reg() = default;
  Reg(Emitter& emitter, llvm::Value* value) : emitter_(&emitter), value_(value) {}

  Emitter& emitter() const { return *emitter_; }
  llvm::Value* value() const { return value_; }
  /// Whether it is known now to be that number.
  bool is(uint64_t number) const;
  /// Names it for the readers of the IR, unless it has a name.
  Reg named(std::string_view name) const;

  // For a pointer.
  Reg advanced(Input count, size_t element_bytes) const;
  /// An unsigned element of the array, as a word.
  Reg element(Input index, size_t element_bytes) const;
  /// The unsigned number of 4 or 8 bytes that begins at any byte.
  Reg unaligned_at(Input byte_offset, size_t bytes) const;
  Reg word_at(size_t byte_offset) const;
  Reg pointer_at(size_t byte_offset) const;
  void store_at(size_t byte_offset, Input value) const;

 private:
  Emitter* emitter_ = nullptr;
  llvm::Value* value_ = nullptr;
};

/// A Reg, or a number that is known now.
class Input {
 public:
  Input(Reg reg) : reg_(reg) {}
  Input(uint64_t number) : number_(number) {}

  Reg in(Emitter& emit) const;

 private:
  std::optional<Reg> reg_;
  uint64_t number_ = 0;
};

Reg operator+(Reg left, Input right);
Reg operator-(Reg left, Input right);
Reg operator*(Reg left, Input right);
Reg operator&(Reg left, Input right);
Reg operator|(Reg left, Input right);
Reg operator^(Reg left, Input right);
Reg operator<<(Reg left, Input right);
Reg operator>>(Reg left, Input right);
Reg operator!(Reg flag);

// Functions, because C++ expects `==` to give a bool.
Reg equal(Reg left, Input right);
Reg differ(Reg left, Input right);
Reg operator<(Reg left, Input right);
Reg operator<=(Reg left, Input right);
Reg operator>(Reg left, Input right);
Reg operator>=(Reg left, Input right);

/// Evaluates both choices.
Reg select(Reg flag, Input if_set, Input if_clear);
/// Stays a conditional move, for a flag that no processor can predict.
Reg select_blindly(Reg flag, Input if_set, Input if_clear);
Reg minimum(Reg left, Input right);
Reg maximum(Reg left, Input right);
/// The word 0 or 1.
Reg widen(Reg flag);
Reg count_bits(Reg word);
Reg rotate_left(Reg word, unsigned bits);

enum class Comparison : uint8_t { equal, not_equal, less, less_equal, greater, greater_equal };
enum class Arithmetic : uint8_t { add, subtract, multiply, divide };
enum class Signedness : uint8_t { is_unsigned, is_signed };

struct Checked {
  Reg result;
  Reg overflowed;
};

Reg compare(Comparison comparison, Reg left, Reg right, Signedness signedness);
/// Not for a division.
Checked checked(Arithmetic operation, Reg left, Input right, Signedness signedness);
Reg shift_right_signed(Reg word, unsigned bits);

// A double is a word with its bits.
Reg compare_doubles(Comparison comparison, Reg left, Reg right);
Reg compute_doubles(Arithmetic operation, Reg left, Input right);
Reg signed_to_double(Reg word);

// For memory that other threads change. Neither orders other accesses.
Reg load_shared(Reg pointer, size_t bytes);
/// Returns the word as it was.
Reg fetch_or(Reg pointer, Reg bits);

}  // namespace asterism::codegen
