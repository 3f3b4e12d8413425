asterism_library(engine)
target_link_libraries(asterism_engine PUBLIC asterism_frontend PRIVATE asterism_codegen)
target_compile_definitions(asterism_engine PRIVATE ASTERISM_VERSION="${PROJECT_VERSION}")
# The ranks of a job compare it.
target_link_options(asterism_engine INTERFACE LINKER:--build-id)
