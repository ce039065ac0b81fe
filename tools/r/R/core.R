# Calls of the compiled core, and the conditions that come of them.

# The lines of a frame's text are its rows.
in_r_terms <- function(text) {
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

core_search <- function(search, command) {
  or_fail(.Call(C_search, command, search$graph$core, search$options, notify))
}
