# Lists a partition for the compiled core, which matches its nodes with those that have these names.
# It is a communities object, a named vector, or one label for each node in order.
as_partition <- function(partition, argument, graph_names = NULL) {
  if (is.null(partition)) return(NULL)
  next_id <- NULL
  if (inherits(partition, "communities")) {
    next_id <- unclass(partition)[["next_id"]]
    partition <- stats::setNames(partition$membership, partition$names)
  }
  if (!is.atomic(partition)) fail(argument, " must be a communities object or a vector of labels")
  labels <- as.vector(partition)
  distinct <- unique(labels[!is.na(labels) & !labels %in% -1])
  # The copies of a node share its name, and can only go by their places.
  by_place <- identical(graph_names, character()) || identical(names(partition), graph_names)
  list(
    names = if (!by_place) as_text(names(partition)), labels = match(labels, distinct) - 1L, distinct = distinct,
    texts = as_text(distinct), marked = sum(labels %in% -1), next_id = next_id, graph_names = graph_names
  )
}
