library(testthat)
library(modcsa)

test_check("modcsa")
