#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "codegen/ir/reg.h"

namespace asterism::codegen {

/// The IR of one query, with a function for each pipeline. It names no processor and holds no address.
class ModuleBuilder {
 public:
  ModuleBuilder();
  ~ModuleBuilder();

  /// Throws an internal error if `verify` is set and LLVM's verifier objects.
  std::string bitcode(bool verify) const;

  struct State;
  State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

std::string pipeline_symbol(uint32_t pipeline);

/// Writes one PipelineFunction: a prologue, which `hoisted` extends at any time, and then the body.
class Emitter {
 public:
  enum class Parameter : uint8_t { frame, rows, sets, begin, end };

  explicit Emitter(ModuleBuilder& module);
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;
  ~Emitter();

  Reg parameter(Parameter parameter);
  Reg word(uint64_t number);
  Reg flag(bool value);
  /// The address of that many words on the stack.
  Reg scratch(size_t words, std::string_view name);
  /// A place on the stack for a value like this one, which it holds from here on.
  Reg place_for(Reg value, std::string_view name);

  /// Emits code that runs once for each morsel, before the body. It may use only what is hoisted too.
  template <class Code>
  auto hoisted(const Code& code) {
    const Hoisting hoisting(*this);
    return code();
  }

  /// Calls one of the runtime's entry points, with the signature that C++ gives it.
  template <class Result, class... Parameters>
  Reg call(Result (*function)(Parameters...), const std::vector<Input>& arguments) {
    return call_entry(reinterpret_cast<const void*>(function), type_of<Result>(), {type_of<Parameters>()...},
                      arguments);
  }

  /// Ends the function at the current place, and returns the number of its instructions.
  uint64_t finish(uint32_t pipeline, Reg result);

  struct State;
  State& state() const { return *state_; }

 private:
  enum class Type : uint8_t { none, word, pointer };

  class Hoisting {
   public:
    explicit Hoisting(Emitter& emit);
    Hoisting(const Hoisting&) = delete;
    Hoisting& operator=(const Hoisting&) = delete;
    ~Hoisting();

   private:
    State& state_;
  };

  template <class T>
  static constexpr Type type_of() {
    static_assert(std::is_void_v<T> || std::is_pointer_v<T> || std::is_same_v<T, uint64_t>);
    return std::is_void_v<T> ? Type::none : std::is_pointer_v<T> ? Type::pointer : Type::word;
  }
  Reg call_entry(const void* function, Type result, const std::vector<Type>& parameters,
                 const std::vector<Input>& arguments);

  std::unique_ptr<State> state_;
};

/// A word or pointer that the code changes as it goes.
class Local {
 public:
  Local(Reg initial, std::string_view name) : place_(initial.emitter().place_for(initial, name)) {}

  Reg get() const;
  void set(Input value) const { place_.store_at(0, value); }

 private:
  Reg place_;
};

}  // namespace asterism::codegen
