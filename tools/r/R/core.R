# Calls of the compiled core, and the conditions that come of them.

fail <- function(..., kind = "usage") {
  stop(errorCondition(paste0(...), class = c(paste0("modcsa_", kind, "_error"), "modcsa_error")))
}

notify <- function(text) {
  if (startsWith(text, "warning: ")) {
    warning(substring(text, 10), call. = FALSE)
  } else {
    message(text)
  }
}

or_fail <- function(value) {
  if (!is.null(value[["failure"]])) fail(value$message, kind = value$failure)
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
