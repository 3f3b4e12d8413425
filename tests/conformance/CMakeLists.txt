find_package(Boost 1.81 REQUIRED COMPONENTS json)
asterism_tests(conformance reference asterism_engine Boost::json PkgConfig::EXPAT)
