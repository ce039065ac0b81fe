# Calls of the compiled core, and the conditions that come of them.

# Options become arguments, and the lines of a frame's text its rows.
in_r_terms <- function(text) {
  text <- gsub("--(source|destination|weight) ([0-9]+)", "\\1 = \\2", text)
  text <- gsub("--(format|negatives|decimal) ([a-z-]+)", "\\1 = \"\\2\"", text)
  text <- gsub("--(split|weight) '?(none|[;,|])'?", "\\1 = \"\\2\"", text)
  text <- gsub("--header no", "header = FALSE", gsub("--header yes", "header = TRUE", text))
  text <- gsub("--([a-z]+)", "\\1", gsub("--([a-z]+)-([a-z]+)", "\\1_\\2", text))
  line <- regmatches(text, regexpr("^line [0-9]+", text))
  if (length(line) == 0) text else sub(line, paste("row", max(as.numeric(substring(line, 6)) - 1, 1)), text)
}

fail <- function(..., kind = "usage") {
  stop(errorCondition(paste0(...), class = c(paste0("modcsa_", kind, "_error"), "modcsa_error")))
}

notify <- function(text) {
  if (startsWith(text, "warning: ")) {
    warning(in_r_terms(substring(text, 10)), call. = FALSE)
  } else {
    message(in_r_terms(text))
  }
}

or_fail <- function(value) {
  if (!is.null(value[["failure"]])) fail(in_r_terms(value$message), kind = value$failure)
  value
}

core_read <- function(listing, options) {
  graph <- or_fail(.Call(C_read, listing, options))
  for (notice in graph$notices) notify(notice)
  graph
}

core_search <- function(graph, options) {
  or_fail(.Call(C_search, graph$core, options, notify))
}
