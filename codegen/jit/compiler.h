#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

// From bitcode to machine code for this processor. All of it is safe to use from many threads.
namespace asterism::codegen {

enum class Effort : uint8_t { fast, optimized };

/// A module defines its pipelines' functions in their order.
struct PipelineRange {
  uint32_t begin = 0;
  uint32_t end = 0;
};

/// An object file with the functions of those pipelines.
std::string compile_object(std::string_view bitcode, Effort effort, PipelineRange pipelines);

std::string show_ir(std::string_view bitcode, Effort effort);
std::string show_assembly(std::string_view bitcode, Effort effort);

}  // namespace asterism::codegen
