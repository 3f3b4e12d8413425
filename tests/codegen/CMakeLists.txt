llvm_map_components_to_libnames(llvm_text_parts AsmParser BitWriter)
asterism_tests(codegen asterism_codegen ${llvm_text_parts})
target_include_directories(codegen_tests SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
