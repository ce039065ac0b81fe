# Lists the edges of an igraph, a matrix or a data frame for the compiled core. Nodes count from 0 there.

vertex_modes <- function(graph) {
  types <- igraph::vertex_attr(graph, "type")
  if (is.null(types) && igraph::is_directed(graph)) return(NULL)
  if (!is.logical(types) || anyNA(types)) fail("bipartite = TRUE needs the logical vertex attribute 'type'")
  1L + types
}

edge_attribute <- function(graph, name) {
  values <- igraph::edge_attr(graph, name)
  if (is.null(values) || anyNA(values)) fail("not every edge has the attribute '", name, "'", kind = "input")
  values
}

# As in a file, Weight is the weight where no attribute is called weight.
usual_weight <- function(graph) {
  names <- igraph::edge_attr_names(graph)
  names <- c(names[names == "weight"], names[tolower(names) == "weight"])
  if (length(names) > 0) names[1]
}

edge_weights <- function(graph, weight, weights) {
  if (identical(weight, "none")) return(NULL)
  if (is.null(weight)) weight <- usual_weight(graph)
  if (is.null(weights) && !is.null(weight)) weights <- edge_attribute(graph, weight)
  if (!is.null(weights) && !(is.numeric(weights) && length(weights) == igraph::ecount(graph))) {
    fail("the weights must be one number for each edge")
  }
  weights
}

list_igraph <- function(graph, options, weights) {
  ends <- igraph::as_edgelist(graph, names = FALSE) - 1L
  weights <- edge_weights(graph, options[["weight"]], weights)
  layers <- if (!is.null(options$layer)) as_text(edge_attribute(graph, options$layer))
  rows <- seq_len(nrow(ends))
  if (options$directed && !igraph::is_directed(graph)) {
    rows <- c(rows, which(ends[, 1] != ends[, 2]))
    ends <- rbind(ends, ends[ends[, 1] != ends[, 2], 2:1])
  }
  list(
    nodes = as.double(igraph::vcount(graph)), sources = as.integer(ends[, 1]), targets = as.integer(ends[, 2]),
    weights = as.double(weights[rows]), arcs = igraph::is_directed(graph),
    layers = match(layers[rows], unique(layers)) - 1L, layer_names = unique(layers),
    modes = if (options$bipartite) vertex_modes(graph), names = igraph::vertex_attr(graph, "name")
  )
}

# The column of each row's node, or NULL if they are not the same nodes. read.csv mangles the columns' names.
columns_of_rows <- function(table) {
  if (nrow(table) != ncol(table)) return(NULL)
  if (is.null(rownames(table)) || is.null(colnames(table))) return(seq_len(nrow(table)))
  for (names in list(rownames(table), make.names(rownames(table)))) {
    columns <- match(names, colnames(table))
    if (!anyNA(columns) && !anyDuplicated(columns)) return(columns)
  }
  NULL
}

as_compressed <- function(table) {
  if (inherits(table, "dgCMatrix")) return(methods::as(table, "dgCMatrix"))
  if (!inherits(table, "Matrix")) table <- Matrix::Matrix(unclass(table), sparse = TRUE)
  methods::as(methods::as(methods::as(table, "CsparseMatrix"), "generalMatrix"), "dMatrix")
}

# Under bipartite the columns are numbered on from the rows.
list_matrix <- function(table, options) {
  if (!is.null(options$layer)) fail("layer names a column or an attribute, and a matrix has none")
  entries <- as_compressed(table)
  if (anyNA(entries@x)) fail("the matrix has missing values; set them to 0", kind = "input")
  names <- if (is.null(rownames(table))) colnames(table) else rownames(table)
  if (options$bipartite) {
    names <- if (length(unlist(dimnames(table))) == sum(dim(table))) unname(unlist(dimnames(table)))
  } else {
    columns <- columns_of_rows(table)
    if (is.null(columns)) fail("the rows and columns are not the same nodes; pass bipartite = TRUE", kind = "input")
    if (is.unsorted(columns)) entries <- entries[, columns]
  }
  dense <- !inherits(table, "sparseMatrix")
  first <- if (options$bipartite) nrow(table) else 0L
  list(
    nodes = as.double(first + ncol(table)), sources = entries@i,
    targets = rep.int(first + seq_len(ncol(table)) - 1L, diff(entries@p)),
    offsets = if (!any(options$bipartite, options$directed, dense)) entries@p, dense = dense,
    weights = if (identical(options[["weight"]], "none")) sign(entries@x) else entries@x, arcs = TRUE,
    modes = if (options$bipartite) rep(1:2, dim(table)), names = names
  )
}

as_text <- function(values) {
  if (!is.double(values) || is.object(values)) return(enc2utf8(as.character(values)))
  short <- sprintf("%.15g", values)
  ifelse(suppressWarnings(as.double(short)) == values, short, sprintf("%.17g", values))
}

# Its numbers, or the index from 0 of each row's text. A missing value has -1.
as_column <- function(values) {
  if (!is.atomic(values) || !is.null(dim(values))) fail("a column holds lists or a matrix", kind = "input")
  if (is.numeric(values) && !is.object(values)) return(list(numbers = as.double(values)))
  distinct <- unique(values[!is.na(values)])
  list(codes = match(values, distinct, nomatch = 0L) - 1L, texts = as_text(distinct))
}

# Row names are a first column where they label a table of numbers, and not where they only count rows.
is_labelled_table <- function(frame) {
  numeric <- all(vapply(frame, function(column) is.numeric(column) || is.logical(column), TRUE))
  words <- is.character(attr(frame, "row.names")) && any(!grepl("^[0-9.]+$", rownames(frame)))
  shared <- ncol(frame) > 3 && all(make.names(names(frame)) %in% make.names(rownames(frame)))
  numeric && any(words, shared)
}

list_frame <- function(frame, options) {
  if (is_labelled_table(frame) && is.null(options$source) && is.null(options$layer)) {
    table <- as.matrix(frame, rownames.force = TRUE)
    if (options$bipartite || !is.null(columns_of_rows(table))) return(list_matrix(table, options))
    frame <- c(stats::setNames(list(rownames(frame)), ""), frame)
  }
  list_columns(frame)
}

list_columns <- function(columns) {
  titles <- enc2utf8(as.character(names(columns)))
  list(titles = titles, rows = as.double(max(lengths(columns), 0)), columns = lapply(columns, as_column))
}

# A plain matrix may also hold an edge in each row, or have rows and columns that only overlap.
list_plain_matrix <- function(table, options) {
  labelled <- !is.null(rownames(table)) && !is.null(colnames(table))
  if (!is.character(table)) {
    wide <- labelled || ncol(table) > 3
    square <- !is.null(columns_of_rows(table)) && any(wide, is.null(colnames(table)))
    if (square || all(options$bipartite, wide)) return(list_matrix(table, options))
  }
  columns <- as.data.frame(unclass(table), stringsAsFactors = FALSE)
  list_columns(if (labelled) c(stats::setNames(list(rownames(table)), ""), columns) else columns)
}

read_graph <- function(graph, options, weights) {
  is_igraph <- inherits(graph, "igraph")
  if (!is_igraph && !is.null(weights)) fail("weights goes with an igraph; weight names a column")
  if (is.null(options$directed)) options$directed <- is_igraph && !options$bipartite && igraph::is_directed(graph)
  listing <- if (is_igraph) {
    list_igraph(graph, options, weights)
  } else if (is.data.frame(graph)) {
    list_frame(graph, options)
  } else if (inherits(graph, "Matrix")) {
    list_matrix(graph, options)
  } else if (is.matrix(graph)) {
    list_plain_matrix(graph, options)
  } else {
    fail("a ", class(graph)[1], " is not a graph: pass an igraph, a Matrix, a matrix or a data frame")
  }
  read <- core_read(listing, options)
  if (is.null(listing$titles)) read$names <- as_text(listing[["names"]])[read$listed][!is.null(listing[["names"]])]
  read
}
