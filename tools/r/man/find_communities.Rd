\name{find_communities}
\alias{find_communities}
\title{Find the communities of a network}
\description{
Finds the partition of highest modularity that the method can. The same graph, node order, options and seed give
the same partition as the command line, on any number of threads.
}
\usage{
find_communities(graph, ..., resolution = 1, weights = NULL, seed = NULL,
  method = "csa", preset = "default", objective = "modularity", time_limit = NULL,
  target = NULL, runs = 1, communities = NULL, init = NULL, fixed = NULL,
  min_size = NULL, max_size = NULL, max_communities = NULL, previous = NULL,
  move_cost = NULL, confidence = FALSE, alternatives = 0, significance = 0,
  roles = FALSE, threads = NULL, device = "auto", require_gpu = FALSE,
  checkpoint = NULL, directed = NULL, unweighted = FALSE, repeats = "once",
  largest_component = FALSE, negatives = "refuse", bipartite = FALSE, layer = NULL,
  coupling = NULL, ordered = FALSE, source = NULL, destination = NULL, weight = NULL,
  format = NULL, header = NULL, decimal = NULL, split = NULL)
}
\arguments{
\item{graph}{An igraph, a Matrix, a matrix or a data frame. A square table is an adjacency matrix, aligned by its
labels. Any other data frame or plain matrix is read by the rules for a table in a file, which ask where they are in doubt.}
\item{...}{The method's own options, such as \code{bank = 32}.}
\item{resolution}{Higher gives smaller communities.}
\item{weights}{For an igraph: one number for each edge, or \code{NA} for none. By default its attribute \code{weight}.}
\item{seed}{By default it is drawn from R's generator, so that \code{set.seed} repeats a result.}
\item{method}{\code{"csa"}, \code{"leiden"}, \code{"louvain"}, \code{"optia"}, \code{"meanfield"}, \code{"sa"},
\code{"sa-centroid"}, \code{"gibbs"} or \code{"spectral"}.}
\item{preset}{\code{"fast"}, \code{"default"}, \code{"thorough"}, or \code{"paper"} for the method as published.}
\item{objective}{\code{"modularity"}, or \code{"cpm"} for the constant Potts model.}
\item{time_limit, target}{Search for so many seconds, or stop at this quality. By default the search ends by itself.}
\item{runs}{Independent runs, of which the best is kept.}
\item{communities}{Choose the resolution so that there are this many.}
\item{init, fixed, previous}{Partitions: a \code{communities} object, a vector named by nodes, or one label for each node.
The search starts from \code{init}. Nodes with a label in \code{fixed} stay together and apart as it says, and \code{NA}
is free. \code{previous} is the result on an earlier version of the graph, whose ids last.}
\item{min_size, max_size, max_communities}{Limits on the nodes of a community, and on their number.}
\item{move_cost}{The loss of quality if all the nodes of \code{previous} change their ids, by default 0.01.}
\item{confidence}{Add how firmly each node belongs to its community.}
\item{alternatives}{Add so many of the best distinct partitions.}
\item{significance}{Compare with so many rewired graphs that have the same degrees.}
\item{roles}{Add each node's \code{within_z} and \code{participation}, and under \code{coupling} its \code{flexibility}.}
\item{threads}{By default all that the process may use.}
\item{device, require_gpu}{\code{"auto"}, \code{"cpu"} or the indices of GPUs, and whether to fail without them. The
vignette says how to install the package with CUDA.}
\item{checkpoint}{A file in which the search is saved as it goes, and from which it resumes. It needs a \code{seed}.}
\item{directed}{Keep the direction of arcs. By default an igraph's own, and otherwise \code{FALSE}.}
\item{unweighted, repeats}{Ignore the weights; and count a repeated pair without weights \code{"once"}, or as their \code{"sum"}.}
\item{largest_component}{Keep only the largest connected component.}
\item{negatives}{\code{"refuse"}, \code{"drop"}, \code{"signed"} or \code{"asymmetric"}.}
\item{bipartite}{Rows or first ends are of one mode, and the others of another. An igraph has its attribute \code{type}.}
\item{layer, coupling, ordered}{The column or attribute of each edge's layer. With \code{coupling} a node has a copy in each
layer, and links of that weight join them; if \code{ordered}, only those in consecutive layers.}
\item{source, destination, weight}{Columns of a data frame, by name or number. \code{weight} may also name an edge attribute, or be \code{"none"}.}
\item{format, header, decimal, split}{Answers to the questions that a table may draw: \code{"edges"}, \code{"matrix"},
\code{"two-mode"} or \code{"adjlist"}; whether the names of its columns are a header; \code{"point"} or \code{"comma"} for numbers held as
text; and the mark between several targets in one cell.}
}
\value{
An object of igraph's class \code{communities}, numbered from 1 by falling size unless they inherit their ids. Besides
\code{membership}, \code{modularity} and \code{names} it has \code{quality}, \code{resolution}, \code{seed}, \code{stopped},
\code{seconds} and whatever else was asked for. \code{vertices} gives each node's index in the input where nodes were dropped or
copied, and \code{modes} and \code{layers} tell copies apart.

Errors have the class \code{modcsa_error}, and one of \code{modcsa_usage_error}, \code{modcsa_input_error} and
\code{modcsa_device_error}. Notices are messages.
}
\examples{
edges <- data.frame(from = c("a", "a", "b", "c", "d", "d", "e"),
                    to = c("b", "c", "c", "d", "e", "f", "f"))
found <- find_communities(edges, threads = 2)
split(found$names, found$membership)
}
