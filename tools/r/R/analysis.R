# Scores of partitions that the caller brings.

evaluate_partition <- function(graph, partition, ..., weights = NULL) {
  search <- prepare("evaluate", graph, list(...), weights, init = partition)
  found <- core_search(search, "evaluate")
  found$communities <- search$options$init$distinct[found$communities + 1]
  found
}

compare_partitions <- function(one, other) {
  one <- as_partition(one, "one")
  other <- as_partition(other, "other", one$names)
  if (length(other$names) == 0) one$names <- NULL
  or_fail(.Call(C_compare, one, other, notify))
}
