find_communities <- function(graph, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL, previous = NULL) {
  search <- prepare("search", graph, list(...), weights, seed, init, fixed, previous)
  as_communities(core_search(search, "search"), search$graph, search$options)
}

# The graph as read, and the checked options of a command.
prepare <- function(command, graph, given, weights, seed = NULL, init = NULL, fixed = NULL, previous = NULL) {
  if (command != "evaluate") given$seed <- if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
  if (length(given[["device"]]) > 1) given$device <- paste(given[["device"]], collapse = ",")
  if (is.character(given[["checkpoint"]])) given$checkpoint <- path.expand(given[["checkpoint"]])
  if (identical(weights, NA)) {
    given[["weight"]] <- "none"
    weights <- NULL
  }
  options <- checked_options(given, command)
  check_pairs(options, previous)
  read <- read_graph(graph, options, weights)
  options$init <- as_partition(init, "init", as.character(read$names))
  options$fixed <- as_partition(fixed, "fixed", as.character(read$names))
  options$previous <- as_partition(previous, "previous", as.character(read$names))
  list(graph = read, options = options)
}

check_pairs <- function(options, previous) {
  if (!is.null(options[["communities"]]) && !all(options[["resolution"]] %in% 1)) {
    fail("communities chooses the resolution, so give only one")
  }
  if (!is.null(options[["move_cost"]]) && is.null(previous)) fail("move_cost needs previous")
}

# igraph numbers communities from 1. Inherited ids stay as they were given.
as_communities <- function(found, graph, options) {
  first <- if (is.null(options$previous)) 1L else 0L
  found$membership <- found$membership + first
  found$alternatives <- lapply(found$alternatives, function(other) {
    other$membership <- other$membership + first
    other
  })
  found <- c(found, list(
    algorithm = paste("modcsa", options$method), vcount = length(found$membership), seed = options$seed,
    names = graph$names, modes = graph$modes, layers = graph$layers,
    vertices = if (!identical(graph$listed, seq_along(graph$listed))) graph$listed
  ))
  structure(found[lengths(found) > 0], class = c(if (first == 0) "modcsa_inherited", "communities"))
}

# igraph takes the highest id for the number of communities, and inherited ids have gaps or begin at 0.
length.modcsa_inherited <- function(x) length(unique(x$membership))

print.modcsa_inherited <- function(x, ...) {
  cat(sprintf("Communities with inherited ids, groups: %d, mod: %.2f\n", length(x), x$modularity))
  print(split(if (is.null(x$names)) seq_along(x$membership) else x$names, x$membership), ...)
  invisible(x)
}
