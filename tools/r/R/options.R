# Checks the arguments, so that the compiled core gets only the types that it expects.

option_kinds <- list(
  text = c(
    "method", "preset", "objective", "device", "checkpoint", "repeats", "negatives", "format", "source",
    "destination", "weight", "layer", "decimal", "split"
  ),
  flag = c(
    "directed", "unweighted", "largest_component", "bipartite", "ordered", "header", "require_gpu",
    "confidence", "roles"
  ),
  real = c("resolution", "time_limit", "target", "coupling", "move_cost"),
  count = c("seed", "alternatives", "significance"),
  limit = c("runs", "threads", "communities", "min_size", "max_size", "max_communities")
)

is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

is_whole <- function(value, lowest, highest) {
  is_number(value) && value == round(value) && value >= lowest && value <= highest
}

checked_option <- function(name, value, kind) {
  lowest <- if (kind == "limit") 1 else 0
  highest <- if (name == "seed") 2^53 else .Machine$integer.max
  fits <- switch(kind,
    text = is.atomic(value) && length(value) == 1 && !is.na(value),
    flag = isTRUE(value) || isFALSE(value),
    real = is_number(value),
    is_whole(value, lowest, highest)
  )
  wanted <- switch(kind,
    text = "one string",
    flag = "TRUE or FALSE",
    real = "one number",
    sprintf("a whole number from %d to %.0f", lowest, highest)
  )
  if (!fits) fail(name, " must be ", wanted)
  switch(kind, text = enc2utf8(as.character(value)), flag = value, as.double(value))
}

checked_options <- function(given) {
  options <- list()
  for (kind in names(option_kinds)) {
    for (name in option_kinds[[kind]]) {
      if (!is.null(given[[name]])) options[[name]] <- checked_option(name, given[[name]], kind)
    }
  }
  options
}

# The method's own, such as bank = 32.
checked_parameters <- function(parameters) {
  if (length(parameters) > sum(nzchar(names(parameters)))) fail("every argument after the graph needs a name")
  for (name in names(parameters)) {
    likely <- agrep(name, unlist(option_kinds), max.distance = 1, value = TRUE)
    likely <- likely[abs(nchar(likely) - nchar(name)) <= 1 & nchar(name) > 4]
    if (length(likely) > 0) fail("'", name, "' is not an option; did you mean ", likely[1], "?")
    if (!is_number(parameters[[name]])) fail("'", name, "' is not an option, or is not one number")
  }
  stats::setNames(as.double(unlist(parameters)), gsub("_", "-", names(parameters)))
}
