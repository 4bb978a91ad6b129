library(testthat)
library(influence)

test_check("influence")
