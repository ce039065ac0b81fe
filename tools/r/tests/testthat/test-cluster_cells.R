groups <- rep(1:12, 28:17)
set.seed(1)
counts <- matrix(rpois(60 * length(groups), 1 + 30 * outer(rep(1:12, 5), groups, "==")), 60)
dimnames(counts) <- list(paste0("gene", 1:60), paste0("cell", seq_along(groups)))

test_that("a Seurat object gets what FindClusters gives it", {
  skip_if_not_installed("Seurat")
  cells <- Seurat::NormalizeData(Seurat::CreateSeuratObject(counts), verbose = FALSE)
  cells <- Seurat::ScaleData(cells, verbose = FALSE)
  cells <- Seurat::RunPCA(cells, features = rownames(cells), npcs = 12, verbose = FALSE)
  cells <- Seurat::FindNeighbors(cells, dims = 1:12, k.param = 15, verbose = FALSE)
  ours <- cluster_cells(cells, resolution = c(0.4, 0.8), algorithm = 1, verbose = FALSE)
  theirs <- Seurat::FindClusters(cells, resolution = c(0.4, 0.8), verbose = FALSE)
  expect_identical(ours[[]], theirs[[]])
  expect_identical(Seurat::Idents(ours), Seurat::Idents(theirs))
  expect_identical(levels(ours), as.character(0:11))
  expect_s3_class(Seurat::DimPlot(ours), "ggplot")
  markers <- suppressMessages(Seurat::FindAllMarkers(ours, only.pos = TRUE, verbose = FALSE))
  expect_identical(markers$cluster[markers$gene == "gene12"][1], factor("11", 0:11))
  expect_error(cluster_cells(cells, graph.name = "absent"), "FindNeighbors")

  sketch <- colnames(cells)[groups > 2]
  found <- cluster_cells(cells, graph = cells[["RNA_snn"]][sketch, sketch], verbose = FALSE)
  expect_identical(unname(is.na(found$seurat_clusters)), groups <= 2)
  expect_identical(unname(is.na(found$RNA_snn_res.0.8)), groups <= 2)
  expect_identical(levels(found), as.character(0:9))
})

test_that("an experiment takes its graph from its pairs, or from an argument", {
  skip_if_not_installed("SingleCellExperiment")
  skip_if_not_installed("igraph")
  cells <- SingleCellExperiment::SingleCellExperiment(list(counts = counts))
  ties <- Matrix::Matrix(outer(groups, groups, "==") * 1, sparse = TRUE)
  graph <- igraph::graph_from_adjacency_matrix(ties, "undirected")
  expect_identical(cluster_cells(cells, graph = graph, verbose = FALSE)$label, factor(groups - 1))
  SingleCellExperiment::colPair(cells, "snn") <- methods::as(ties, "generalMatrix")
  found <- cluster_cells(cells, cluster.name = "kind", confidence = TRUE, verbose = FALSE)
  expect_identical(found$kind, factor(groups - 1))
  expect_true(all(found$kind_confidence == 1))
})

test_that("lone cells are grouped, or named so", {
  ties <- as.matrix(Matrix::bdiag(matrix(1, 4, 4), matrix(1, 3, 3), 1))
  ties[5, 8] <- ties[8, 5] <- 0.1
  search <- function(...) cluster_cells(ties, modularity.fxn = 2, resolution = 0.5, verbose = FALSE, ...)$res.0.5
  expect_identical(search(), factor(rep(0:1, c(4, 4))))
  expect_identical(as.character(search(group.singletons = FALSE)[8]), "singleton")
})

test_that("the further arguments of Seurat 5 are taken", {
  ties <- Matrix::Matrix(outer(groups, groups, "==") * 1, sparse = TRUE)
  found <- cluster_cells(ties,
    method = NULL, leiden_method = "igraph", leiden_objective_function = c("modularity", "CPM"),
    temp.file.location = tempdir(), edge.file.name = NULL, verbose = FALSE
  )
  expect_identical(found$res.0.8, factor(groups - 1))
  apart <- cluster_cells(ties, leiden_objective_function = "CPM", resolution = 2, verbose = FALSE)
  expect_equal(nlevels(apart$res.2), length(groups))
})
