asterism_tests(index asterism_index)
