#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

// From bitcode to machine code for this processor. All of it is safe to use from many threads.
namespace asterism::codegen {

enum class Effort : uint8_t { fast, optimized };

/// An object file with the function of one pipeline, or of all.
std::string compile_object(std::string_view bitcode, Effort effort, std::optional<uint32_t> only_pipeline);

std::string show_ir(std::string_view bitcode, Effort effort);
std::string show_assembly(std::string_view bitcode, Effort effort);

}  // namespace asterism::codegen
