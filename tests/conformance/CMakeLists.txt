find_package(Boost 1.81 REQUIRED COMPONENTS json)
asterism_tests(conformance reference Boost::json PkgConfig::EXPAT)
