# The installed R package beside the command line: the same partitions, and the same reading of tables.
library(modcsa)
library(testthat)
program <- commandArgs(trailingOnly = TRUE)[1]
data <- Sys.getenv("MODCSA_DATA_DIR")

# NULL if the file is refused.
labels_of_program <- function(path, flags) {
  output <- tempfile(fileext = ".labels")
  if (system2(program, c(shQuote(path), flags, "-o", output), stderr = FALSE) == 0) scan(output, quiet = TRUE) + 1
}

test_that("R gives the command line's partition", {
  public <- file.path(data, c("graphs/pgp.mtx", "kinds/cells-snn.mtx.gz"))
  for (path in c("examples/karate.mtx", public[file.exists(public)])) {
    found <- find_communities(Matrix::readMM(path), seed = 5, colonies = 2)
    expect_equal(found$membership, labels_of_program(path, "--seed 5 --colonies 2"))
  }
})

# The outcome is "same", "asked", "told" or "misread".
outcome_of_frame <- function(path) {
  told <- FALSE
  note <- function(condition) {
    told <<- TRUE
    tryInvokeRestart("muffleMessage")
    tryInvokeRestart("muffleWarning")
  }
  search <- function() find_communities(read.csv(path), method = "louvain", seed = 1)
  found <- tryCatch(withCallingHandlers(search(), message = note, warning = note), error = function(e) NULL)
  if (is.null(found)) return("asked")
  if (isTRUE(all.equal(found$membership, labels_of_program(path, "--method louvain")))) return("same")
  if (told) "told" else "misread"
}

test_that("an exported CSV gives the file's graph or a question", {
  paths <- list.files(file.path(data, "exports"), "[.]csv$", full.names = TRUE, recursive = TRUE)
  skip_if(length(paths) == 0, "MODCSA_DATA_DIR does not name the folder of public graphs")
  outcomes <- vapply(paths, outcome_of_frame, "")
  print(table(outcomes))
  expect_equal(basename(paths[outcomes == "misread"]), character())
  expect_gt(sum(outcomes == "same"), 20)
})
