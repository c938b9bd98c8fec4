find_library(RAPIDCHECK rapidcheck REQUIRED)
grossone_suite(oracle ${RAPIDCHECK})
# A fixed seed, so that a failure repeats. RC_PARAMS by hand gives longer runs.
set_tests_properties(test_oracle PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=300")
