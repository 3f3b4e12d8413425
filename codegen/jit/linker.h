#pragma once

#include <memory>
#include <string>
#include <vector>

#include "codegen/jit/compiler.h"
#include "runtime/program/pipeline_code.h"

namespace asterism::codegen {

/// Machine code in this process's memory, which is freed with the last copy.
struct LinkedCode {
  std::vector<PipelineFunction> functions;
  std::shared_ptr<void> memory;
};

/// Links object files with the runtime's entry points, through ORC. Safe to use from many threads.
class Linker {
 public:
  Linker();

  /// Finds those pipelines' functions. The code may outlive the linker.
  LinkedCode link(const std::string& object, PipelineRange pipelines) const;

 private:
  struct Session;
  std::shared_ptr<Session> session_;
};

}  // namespace asterism::codegen
