library(testthat)
library(modcsa)

Sys.setenv(OMP_NUM_THREADS = 2) # All that CRAN allows.
test_check("modcsa")
