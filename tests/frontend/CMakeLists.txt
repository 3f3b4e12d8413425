asterism_tests(frontend asterism_frontend test_support Boost::json PkgConfig::SERD)
