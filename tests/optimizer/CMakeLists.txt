asterism_tests(optimizer reference asterism_engine asterism_codegen)
target_sources(optimizer_tests PRIVATE ../engine/case_file.cpp ../engine/test_database.cpp)
