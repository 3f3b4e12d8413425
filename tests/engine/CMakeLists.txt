find_package(Boost 1.81 REQUIRED COMPONENTS json)
asterism_tests(engine reference asterism_engine asterism_codegen Boost::json)
