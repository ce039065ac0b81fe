# cluster_cells beside Seurat::FindClusters, on a Seurat object that holds the given graph.
# Usage: Rscript bench/seurat.R GRAPH.mtx
library(modcsa)
weights <- methods::as(methods::as(Matrix::readMM(commandArgs(TRUE)[1]), "CsparseMatrix"), "generalMatrix")
cells <- paste0("cell", seq_len(nrow(weights)))
dimnames(weights) <- list(cells, cells)
object <- Seurat::CreateSeuratObject(matrix(1, 2, length(cells), dimnames = list(c("a", "b"), cells)))
object[["RNA_snn"]] <- Seurat::as.Graph(weights)
graph <- igraph::graph_from_adjacency_matrix(weights, "undirected", weighted = TRUE, diag = FALSE)

calls <- list(
  FindClusters = function() Seurat::FindClusters(object, verbose = FALSE),
  fast = function() cluster_cells(object, preset = "fast", verbose = FALSE),
  default = function() cluster_cells(object, verbose = FALSE)
)
for (name in names(calls)) {
  seconds <- system.time(found <- calls[[name]]())[["elapsed"]]
  labels <- as.integer(found$seurat_clusters)
  modularity <- igraph::modularity(graph, labels, weights = igraph::E(graph)$weight, resolution = 0.8)
  cat(sprintf("| %s | %.6f | %.1f |\n", name, modularity, seconds))
}
