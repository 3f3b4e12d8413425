asterism_library(codegen)
# Linking only these parts, statically, saves every start the time to load the shared LLVM.
llvm_map_components_to_libnames(llvm_parts OrcJIT Passes BitReader BitWriter nativecodegen)
target_include_directories(asterism_codegen SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_link_libraries(asterism_codegen PUBLIC asterism_optimizer asterism_runtime PRIVATE ${llvm_parts})
target_link_options(asterism_codegen INTERFACE LINKER:--as-needed LINKER:--gc-sections LINKER:--exclude-libs,ALL)
