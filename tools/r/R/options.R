# Checks the arguments, so that the compiled core gets only the types that it expects.

is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

is_whole <- function(value, lowest, highest) {
  is_number(value) && value == round(value) && value >= lowest && value <= highest
}

checked_option <- function(name, value, kind) {
  if (identical(value, "auto") && name == "resolution") return(value)
  fits <- switch(kind,
    text = is.atomic(value) && length(value) == 1 && !is.na(value),
    flag = isTRUE(value) || isFALSE(value),
    real = is_number(value),
    count = is_whole(value, 0, 2^53)
  )
  wanted <- c(text = "one string", flag = "TRUE or FALSE", real = "one number", count = "a whole number from 0 to 2^53")
  if (!fits) fail(name, " must be ", wanted[[kind]])
  switch(kind, text = enc2utf8(as.character(value)), flag = value, as.double(value))
}

# What the core's table of options does not know is the method's own, such as bank = 32.
checked_options <- function(given, command) {
  if (length(given) > sum(nzchar(names(given)))) fail("every argument after the graph needs a name")
  kinds <- .Call(C_option_kinds, command)
  given <- given[!vapply(given, is.null, TRUE)]
  options <- list(method = "csa", bipartite = FALSE)
  for (name in intersect(names(given), names(kinds))) {
    options[[name]] <- checked_option(name, given[[name]], kinds[[name]])
  }
  options$parameters <- checked_parameters(given[!names(given) %in% names(kinds)], names(kinds))
  options
}

checked_parameters <- function(parameters, known) {
  for (name in names(parameters)) {
    likely <- agrep(name, known, max.distance = 1, value = TRUE)
    likely <- likely[abs(nchar(likely) - nchar(name)) <= 1 & nchar(name) > 4]
    if (length(likely) > 0) fail("'", name, "' is not an option; did you mean ", likely[1], "?")
    if (!is_number(parameters[[name]])) fail("'", name, "' is not an option, or is not one number")
  }
  stats::setNames(as.double(unlist(parameters)), gsub("_", "-", names(parameters)))
}
