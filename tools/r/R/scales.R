# Many searches of one graph. The names leave base::sweep and igraph's hierarchy unmasked.

sweep_resolutions <- function(graph, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL) {
  search <- prepare("sweep", graph, list(...), weights, seed, init, fixed)
  found <- core_search(search, "sweep")
  labels <- matrix(found$labels + 1L, ncol = length(found$partitions$from), dimnames = list(search$graph$names, NULL))
  list(
    partitions = as.data.frame(found$partitions), membership = labels, plateaus = as.data.frame(found$plateaus),
    recommended = found$recommended, stopped = found$stopped, seed = search$options$seed
  )
}

find_hierarchy <- function(graph, split_above, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL) {
  search <- prepare("hierarchy", graph, list(split_above = split_above, ...), weights, seed, init, fixed)
  rows <- as.data.frame(core_search(search, "hierarchy"))
  if (length(search$graph$names) > 0) rows$node <- search$graph$names[rows$node]
  rows[c("is_final", "unfinished")] <- lapply(rows[c("is_final", "unfinished")], as.logical)
  rows
}
