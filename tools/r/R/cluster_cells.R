cluster_cells <- function(object, graph.name = NULL, cluster.name = NULL, modularity.fxn = 1,
                          initial.membership = NULL, node.sizes = NULL, resolution = 0.8, method = "csa",
                          algorithm = NULL, n.start = NULL, n.iter = NULL, random.seed = 0,
                          group.singletons = TRUE, verbose = TRUE, graph = NULL,
                          leiden_method = NULL, leiden_objective_function = "modularity",
                          temp.file.location = NULL, edge.file.name = NULL, ...) {
  if (!is.null(node.sizes)) fail("node.sizes is not supported")
  if (!is_whole(modularity.fxn, 1, 2)) fail("modularity.fxn must be 1 or 2")
  check_resolutions(resolution, cluster.name)
  neighbours <- neighbours_of(object, graph.name, graph)
  options <- list(
    method = method_of(method), seed = random.seed, init = initial.membership,
    objective = objective_of(modularity.fxn, leiden_objective_function)
  )
  options <- c(options[!names(options) %in% ...names()], list(...))
  if (!is.null(options[["communities"]])) resolution <- 1
  results <- lapply(resolution, function(one) search_cells(neighbours$weights, one, options, verbose))

  titles <- cluster.name
  if (is.null(titles)) titles <- paste0(neighbours$prefix, "res.", vapply(results, `[[`, 1, "resolution"))
  clusters <- data.frame(row.names = rownames(neighbours$weights))
  for (index in seq_along(results)) {
    found <- results[[index]]
    clusters[[titles[index]]] <- cell_labels(found, neighbours$weights, group.singletons)
    found$stability <- found[["stability"]][match(found$membership, sort(unique(found$membership)))]
    for (name in intersect(c("confidence", "stability", "within_z", "participation"), names(found))) {
      clusters[[paste(titles[index], name, sep = "_")]] <- found[[name]]
    }
  }
  store_clusters(object, clusters, titles[length(titles)])
}

check_resolutions <- function(resolution, titles) {
  if (!identical(resolution, "auto") && (!is.numeric(resolution) || length(resolution) == 0)) {
    fail("resolution must be \"auto\", or one or more numbers")
  }
  if (!length(titles) %in% c(0, length(resolution))) fail("cluster.name needs one name for each resolution")
}

# Seurat's own values say how its Leiden gets the graph.
method_of <- function(method) if (is.null(method) || method %in% c("matrix", "igraph")) "csa" else method

objective_of <- function(modularity.fxn, name) {
  name <- tolower(name[1])
  if (!isTRUE(name %in% c("modularity", "cpm"))) fail("leiden_objective_function must be 'modularity' or 'CPM'")
  if (modularity.fxn == 2) "cpm" else name
}

graph_of_seurat <- function(object, name) {
  if (!name %in% SeuratObject::Graphs(object)) {
    fail("the object has no graph '", name, "'; run FindNeighbors, or name one of its graphs in graph.name")
  }
  object[[name]]
}

graph_of_experiment <- function(object, name) {
  names <- SingleCellExperiment::colPairNames(object)
  if (is.null(name) && length(names) == 1) name <- names
  if (!isTRUE(name %in% names)) fail("pass the cells' graph as graph, or name one of the colPairs in graph.name")
  SingleCellExperiment::colPair(object, name, asSparse = TRUE)
}

as_cell_matrix <- function(graph, cells) {
  if (inherits(graph, "igraph")) {
    weight <- if (igraph::is_weighted(graph)) "weight"
    graph <- do.call(igraph::as_adjacency_matrix, list(graph, attr = weight))
  }
  if (!(inherits(graph, "Matrix") || is.matrix(graph)) || is.null(columns_of_rows(graph))) {
    fail("the cells' graph must be an igraph, or a matrix with a row and a column for each cell")
  }
  weights <- as_compressed(graph)[, columns_of_rows(graph), drop = FALSE]
  if (is.null(rownames(weights))) rownames(weights) <- if (length(cells) == nrow(weights)) cells
  if (is.null(rownames(weights))) rownames(weights) <- seq_len(nrow(weights))
  colnames(weights) <- rownames(weights)
  if (!is.null(cells) && !all(rownames(weights) %in% cells)) fail("the graph has nodes that are no cells of the object")
  weights
}

# Seurat leaves out each cell's tie to itself, and so do we.
neighbours_of <- function(object, name, graph) {
  cells <- NULL
  if (inherits(object, "Seurat")) {
    if (is.null(name)) name <- paste0(SeuratObject::DefaultAssay(object), "_snn")
    if (is.null(graph)) graph <- graph_of_seurat(object, name)
    cells <- colnames(object)
  } else if (inherits(object, "SingleCellExperiment")) {
    if (is.null(graph)) graph <- graph_of_experiment(object, name)
    cells <- if (is.null(colnames(object))) as.character(seq_len(ncol(object))) else colnames(object)
  } else {
    graph <- object
  }
  weights <- as_cell_matrix(graph, cells)
  Matrix::diag(weights) <- 0
  list(weights = Matrix::drop0(weights), prefix = if (!is.null(name)) paste0(name, "_"))
}

search_cells <- function(weights, resolution, options, verbose) {
  # do.call would put the whole matrix into any traceback.
  search <- function(...) find_communities(weights, resolution = resolution, ...)
  # igraph gives [[ another meaning for its class.
  found <- unclass(if (verbose) do.call(search, options) else suppressMessages(do.call(search, options)))
  if (found$vcount != nrow(weights)) fail("every cell needs a cluster, so no option may drop or copy nodes")
  if (verbose) {
    count <- length(unique(found$membership))
    message(sprintf("resolution %g: %d clusters, modularity %.6f", found$resolution, count, found$modularity))
  }
  found
}

# Clusters count from 0. A lone cell joins the cluster to whose cells it is most tied on average.
cell_labels <- function(found, weights, group.singletons) {
  labels <- found$membership - is.null(found[["changes"]])
  lone <- !labels %in% labels[duplicated(labels)]
  clusters <- sort(unique(labels[!lone]))
  if (!group.singletons) {
    return(droplevels(factor(replace(labels, lone, "singleton"), c(clusters, "singleton"))))
  }
  if (any(lone) && !all(lone)) {
    places <- match(labels[!lone], clusters)
    means <- Matrix::sparseMatrix(seq_along(places), places, x = 1 / tabulate(places)[places])
    labels[lone] <- clusters[max.col(as.matrix(weights[lone, !lone, drop = FALSE] %*% means), "first")]
  }
  factor(labels)
}

# A cell that is not in the graph, as outside a sketch, has NA.
store_clusters <- function(object, clusters, last) {
  rows_of <- function(cells) `rownames<-`(clusters[match(cells, rownames(clusters)), , drop = FALSE], cells)
  if (inherits(object, "Seurat")) {
    clusters <- rows_of(colnames(object))
    object <- SeuratObject::AddMetaData(object, clusters)
    SeuratObject::Idents(object) <- stats::setNames(clusters[[last]], colnames(object))
    object[["seurat_clusters"]] <- SeuratObject::Idents(object)
    return(object)
  }
  if (!inherits(object, "SingleCellExperiment")) return(clusters)
  cells <- if (is.null(colnames(object))) as.character(seq_len(ncol(object))) else colnames(object)
  clusters <- rows_of(cells)
  for (title in names(clusters)) object[[title]] <- clusters[[title]]
  SingleCellExperiment::colLabels(object) <- object[[last]]
  object
}
