asterism_tests(frontend asterism_frontend test_support PkgConfig::SERD)
