#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "codegen/ir/emitter.h"

namespace asterism::codegen {

/// A place in the code. Every jump to it brings the same number of values.
class Label {
 public:
  using Values = std::vector<Input>;

  Label(Emitter& emit, std::string_view name);

  /// After this, a label must be entered before more is emitted.
  void jump(const Values& values = {}) const;
  /// The code goes on for a flag that is clear.
  void jump_if(Reg flag, const Values& values = {}) const;
  void jump_unless(Reg flag, const Values& values = {}) const;
  void rarely_jump_if(Reg flag, const Values& values = {}) const;
  /// Jumps to the label with that number. The code there may use whatever had been computed when it last ran, even
  /// where no analysis can tell that it has.
  static void resume_at(Reg number, const std::vector<Label>& labels);

  /// Goes on here, with the values that the jumps so far bring.
  std::vector<Reg> enter() const;
  /// The same for a label that later code jumps back to.
  std::vector<Reg> enter_loop() const;
  /// Enters it if anything jumps to it, and otherwise drops it.
  bool enter_if_used() const;
  /// Jumps here and goes on.
  std::vector<Reg> fall_in(const Values& values = {}) const {
    jump(values);
    return enter();
  }

  struct State;

 private:
  void note_arrival(const Values& values) const;
  void branch(Reg flag, bool jumps_if_set, bool rarely, const Values& values) const;
  std::vector<Reg> open(bool is_loop) const;

  std::shared_ptr<State> state_;
};

template <class Body>
void when(Reg flag, std::string_view name, const Body& body) {
  const Label after(flag.emitter(), name);
  after.jump_unless(flag);
  body();
  after.fall_in();
}

/// The same for a body that seldom runs.
template <class Body>
void rarely(Reg flag, std::string_view name, const Body& body) {
  const Label rare(flag.emitter(), name);
  const Label after(flag.emitter(), "resume");
  rare.rarely_jump_if(flag);
  after.jump();
  rare.enter();
  body();
  after.fall_in();
}

}  // namespace asterism::codegen
