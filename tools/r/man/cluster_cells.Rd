\name{cluster_cells}
\alias{cluster_cells}
\title{Cluster cells by their neighbour graph}
\description{In place of \code{Seurat::FindClusters}, also for a \code{SingleCellExperiment}.}
\usage{
cluster_cells(object, graph.name = NULL, cluster.name = NULL, modularity.fxn = 1,
  initial.membership = NULL, node.sizes = NULL, resolution = 0.8, method = "csa",
  algorithm = NULL, n.start = NULL, n.iter = NULL, random.seed = 0,
  group.singletons = TRUE, verbose = TRUE, graph = NULL,
  leiden_method = NULL, leiden_objective_function = "modularity",
  temp.file.location = NULL, edge.file.name = NULL, ...)
}
\arguments{
\item{object}{A Seurat object, a \code{SingleCellExperiment}, or the graph itself as a matrix or an igraph.}
\item{graph.name}{A graph of the Seurat object, by default the default assay's SNN; or one of the experiment's \code{colPairs}.}
\item{cluster.name}{The columns to write, one for each resolution. By default as in \code{RNA_snn_res.0.8}.}
\item{modularity.fxn}{1 for modularity, and 2 for Seurat's alternative, which is the constant Potts model.}
\item{initial.membership}{A partition to start from.}
\item{node.sizes}{Must be \code{NULL}.}
\item{resolution}{One or more, or \code{"auto"}. The last gives the identities.}
\item{method}{As for \code{\link{find_communities}}. Seurat's \code{"matrix"} and \code{"igraph"} mean the default.}
\item{leiden_objective_function}{\code{"CPM"} gives the constant Potts model too.}
\item{algorithm, n.start, n.iter, leiden_method, temp.file.location, edge.file.name}{These have no effect. \code{preset = "fast"} gives a short search.}
\item{random.seed}{\code{NULL} draws it from R's generator.}
\item{group.singletons}{A lone cell joins the cluster to which it is most tied, or else is labelled \code{"singleton"}.}
\item{verbose}{Whether to give messages.}
\item{graph}{The cells' graph, if the object does not hold it: as from \code{scran::buildSNNGraph}.}
\item{...}{Options of \code{\link{find_communities}}, such as \code{preset}, \code{communities}, \code{min_size}, \code{confidence} or \code{stability}.}
}
\value{
The object, with a factor for each resolution whose clusters count from 0 by falling size. A Seurat object also gets its
identities and \code{seurat_clusters}, and an experiment its \code{colLabels}. A graph gives a data frame of those factors.
A cell that is not in the graph, as outside a sketch, has \code{NA}.
}
\examples{
ties <- kronecker(diag(3), matrix(1, 4, 4))
cluster_cells(ties, resolution = c(0.5, 1), threads = 2)
}
