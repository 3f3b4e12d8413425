#include <gmock/gmock.h>
#include <gtest/gtest.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include <llvm/AsmParser/Parser.h>
#include <llvm/Bitcode/BitcodeWriter.h>
#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/ErrorHandling.h>
#include <llvm/Support/SourceMgr.h>
#include <llvm/Support/raw_ostream.h>

#include "codegen/jit/compiler.h"
#include "codegen/jit/linker.h"
#include "frontend/error.h"

namespace asterism::codegen {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// The object file of a function with these instructions.
std::string compile_body(const std::string& body) {
  const std::string text = "define void @pipeline() { " + body + R"( ret void }
                           declare void @forbidden() "dontcall-error")";
  llvm::LLVMContext context;
  llvm::SMDiagnostic problem;
  const std::unique_ptr<llvm::Module> module = llvm::parseAssemblyString(text, problem, context);
  if (!module) throw std::logic_error(problem.getMessage().str());
  std::string bitcode;
  llvm::raw_string_ostream stream(bitcode);
  llvm::WriteBitcodeToFile(*module, stream);
  return compile_object(bitcode, Effort::fast, {0, 1});
}

TEST(LlvmFailures, InACompilationNameTheirCauseAndEndOnlyThatCompilation) {
#ifdef __SANITIZE_ADDRESS__
  // A compilation that has failed is abandoned on purpose, as LLVM cannot be unwound.
  const __lsan::ScopedDisabler expected_leaks;
#endif
  const std::string sound = compile_body("");
  // The first is fatal, as no parser of assembly is set up. The second is reported to the context.
  EXPECT_THAT([] { compile_body(R"(call void asm sideeffect "nop", ""())"); },
              ThrowsMessage<Error>(HasSubstr("asm parser")));
  EXPECT_THAT([] { compile_body("call void @forbidden()"); }, ThrowsMessage<Error>(HasSubstr("call to forbidden")));
  EXPECT_EQ(compile_body(""), sound);
}

TEST(LlvmFailures, ElsewhereNameTheirCauseAndEndTheProcess) {
  const Linker linker;
  EXPECT_DEATH(llvm::report_fatal_error("a reason"), "asterism: LLVM failed.*a reason");
}

TEST(LlvmFailures, OfMemoryAreExceptionsBeforeTheFirstCompilation) {
  const Linker linker;
  EXPECT_THROW(llvm::report_bad_alloc_error("no memory"), std::bad_alloc);
}

}  // namespace
}  // namespace asterism::codegen
