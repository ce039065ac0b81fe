# Partitions as arguments: a communities object, a named vector, or one label for each node in order.

# The label of each of the graph's nodes, or NA, and those of the nodes that it lacks.
align <- function(partition, graph, argument) {
  if (inherits(partition, "communities")) partition <- stats::setNames(partition$membership, partition$names)
  if (!is.atomic(partition)) fail(argument, " must be a communities object or a vector of labels")
  labels <- as.vector(partition)
  if (any(labels %in% -1)) message("-1 in ", argument, " is no label")
  labels[labels %in% -1] <- NA
  if (is.null(names(partition)) || length(graph$names) == 0) return(list(labels = by_place(labels, graph, argument)))
  if (identical(names(partition), graph$names)) return(list(labels = labels))
  if (anyDuplicated(names(partition))) fail(argument, " names a node twice, and not in the graph's order")
  others <- !names(partition) %in% graph$names
  rows <- match(graph$names, names(partition))
  list(labels = labels[rows], others = labels[others & !is.na(labels)], absent = sum(is.na(rows)))
}

by_place <- function(labels, graph, argument) {
  if (length(labels) == length(graph$listed)) return(labels)
  if (length(labels) < max(graph$listed) || identical(graph$listed, seq_along(graph$listed))) {
    fail(argument, " has ", length(labels), " labels and no names, and the graph has ", length(graph$listed), " nodes")
  }
  labels[graph$listed]
}

aligned_with_most <- function(partition, graph, argument) {
  aligned <- align(partition, graph, argument)
  common <- length(aligned$labels) - sum(aligned$absent)
  if (2 * common < max(length(aligned$labels), common + length(aligned$others))) {
    fail(argument, " has only ", common, " of the graph's nodes; it may belong to another graph", kind = "input")
  }
  aligned
}

as_numbers <- function(labels) match(labels, unique(labels[!is.na(labels)]))

# A node without a label starts alone.
start_of <- function(partition, graph) {
  labels <- as_numbers(aligned_with_most(partition, graph, "init")$labels)
  replace(labels, is.na(labels), length(labels) + seq_len(sum(is.na(labels))))
}

fixed_of <- function(partition, graph) {
  aligned <- align(partition, graph, "fixed")
  if (length(aligned$others) > 0) fail("fixed names nodes that are not in the graph", kind = "input")
  as_numbers(aligned$labels)
}

# Whole numbers are ids as they stand, also where they are the levels of a factor.
previous_of <- function(partition, graph) {
  aligned <- aligned_with_most(partition, graph, "previous")
  labels <- c(aligned$labels, aligned$others)
  ids <- suppressWarnings(as.double(labels))
  if (!isTRUE(all((ids == round(ids) & ids >= 0 & ids < .Machine$integer.max)[!is.na(labels)]))) {
    message("the previous labels are not whole numbers, so they are numbered by their first nodes")
    ids <- as_numbers(labels)
  }
  next_id <- if (inherits(partition, "communities")) unclass(partition)[["next_id"]]
  own <- seq_along(aligned$labels)
  list(previous = as.integer(ids[own]), gone = as.integer(ids[-own]), next_id = next_id)
}
