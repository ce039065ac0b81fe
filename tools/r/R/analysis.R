# Scores of partitions that the caller brings.

evaluate_partition <- function(graph, partition, ..., weights = NULL) {
  search <- prepare("evaluate", graph, list(...), weights)
  labels <- align(partition, search$graph, "partition")$labels
  if (anyNA(labels)) fail("partition lacks ", sum(is.na(labels)), " of the graph's nodes", kind = "input")
  search$options$init <- as_numbers(labels)
  found <- core_search(search, "evaluate")
  found$communities <- unique(labels)[found$communities]
  found
}

compare_partitions <- function(one, other) {
  if (inherits(one, "communities")) one <- stats::setNames(one$membership, one$names)
  nodes <- list(names = names(one), listed = seq_along(one))
  labels <- list(align(one, nodes, "one")$labels, aligned_with_most(other, nodes, "other")$labels)
  both <- !is.na(labels[[1]]) & !is.na(labels[[2]])
  or_fail(.Call(C_compare, list(one = as_numbers(labels[[1]][both]), other = as_numbers(labels[[2]][both]))))
}
