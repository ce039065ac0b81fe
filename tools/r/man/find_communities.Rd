\name{find_communities}
\alias{find_communities}
\title{Find the communities of a network}
\description{
Finds the partition of highest modularity that the method can. The same graph, node order, options and seed give
the same partition as the command line, on any number of threads.
}
\usage{
find_communities(graph, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL,
  previous = NULL)
}
\arguments{
\item{graph}{An igraph, a Matrix, a matrix or a data frame. A square table is an adjacency matrix, aligned by its
labels. Any other data frame or plain matrix is read by the rules for a table in a file, which ask where they are in doubt.}
\item{...}{The options below, and the method's own, such as \code{bank = 32}.}
\item{weights}{For an igraph: one number for each edge, or \code{NA} for none. By default its attribute \code{weight}.}
\item{seed}{By default it is drawn from R's generator, so that \code{set.seed} repeats a result.}
\item{init, fixed, previous}{Partitions: a \code{communities} object, a vector named by nodes, or one label for each node.
The search starts from \code{init}. Nodes with a label in \code{fixed} stay together and apart as it says, and \code{NA}
is free. \code{previous} is the result on an earlier version of the graph, whose ids last.}
}
\section{Options}{\describe{
\item{\code{method}}{csa, optia, meanfield, sa, sa-centroid, gibbs, spectral, louvain, leiden. Default: csa.}
\item{\code{preset}}{fast, default, thorough, paper. Default: default.}
\item{\code{time_limit}}{Keep searching until then. Default: ends by itself.}
\item{\code{target}}{Stop once the quality is at least this.}
\item{\code{runs}}{Independent runs, of which the best is kept. Default: 1.}
\item{\code{checkpoint}}{Save the search as it goes; resume if the file exists.}
\item{\code{column}}{The partition in a table of several, or a hierarchy's level.}
\item{\code{label_order}}{Labels without names follow the nodes' first appearance, or their numbers. Default: by fit.}
\item{\code{resolution}}{Higher gives smaller communities. Default: 1.}
\item{\code{objective}}{modularity, or cpm for the constant Potts model. Default: modularity.}
\item{\code{communities}}{Choose the resolution so that there are this many.}
\item{\code{device}}{auto, cpu, or GPU indices such as 0 or 0,1. Default: auto.}
\item{\code{require_gpu}}{Fail, and do not go on on the CPU.}
\item{\code{threads}}{CPU threads. Default: all that this process may use.}
\item{\code{confidence}}{Add how firmly each node belongs to its community.}
\item{\code{stability}}{Add how well each community lasts in N graphs that lack a fifth of the nodes.}
\item{\code{significance}}{Compare with N rewired graphs that have the same degrees.}
\item{\code{alternatives}}{Add the N best distinct partitions.}
\item{\code{roles}}{Add each node's z-score within its community, and its participation in others.}
\item{\code{directed}}{Keep the direction of arcs.}
\item{\code{unweighted}}{Ignore the weights.}
\item{\code{repeats}}{A repeated pair without weights counts: once, sum. Default: once.}
\item{\code{loops}}{Loops, such as a matrix's diagonal: keep, drop. Default: by content.}
\item{\code{largest_component}}{Keep only the largest connected component.}
\item{\code{format}}{edges, matrix, two-mode, adjlist, or a file's own format. Default: by content.}
\item{\code{source}}{Column of an edge's first node, by name or number.}
\item{\code{destination}}{Column of its second node.}
\item{\code{weight}}{Column or attribute of the weights, or none.}
\item{\code{header}}{Whether a table's first row is a header. Default: by content.}
\item{\code{separator}}{Between a table's fields: a character, tab, blank. Default: by content.}
\item{\code{decimal}}{The decimal mark; the other one groups thousands. Default: by content.}
\item{\code{split}}{Between several targets in one cell, or none.}
\item{\code{member}}{The file in an archive, or the sheet, array, graph or relation in a file.}
\item{\code{encoding}}{Of text without a byte order mark. Default: UTF-8.}
\item{\code{negatives}}{Negative weights: refuse, drop, signed, asymmetric. Default: refuse.}
\item{\code{bipartite}}{First ends, or rows, are of one mode, and the others of another.}
\item{\code{layer}}{Column or attribute of each edge's layer.}
\item{\code{coupling}}{A node has a copy in each layer, and links of this weight join them.}
\item{\code{ordered}}{Link only the copies in consecutive layers.}
\item{\code{min_size}}{The fewest nodes in a community.}
\item{\code{max_size}}{The most nodes in a community.}
\item{\code{max_communities}}{The most communities.}
\item{\code{move_cost}}{The loss if all old nodes change their ids; 0 inherits only the ids. Default: 0.01.}
}}
\value{
An object of igraph's class \code{communities}, numbered from 1 by falling size unless they inherit their ids. Besides
\code{membership}, \code{modularity} and \code{names} it has \code{quality}, \code{resolution}, \code{seed}, \code{stopped},
\code{seconds}, \code{isolated}, \code{nats_saved}, \code{implied_resolution} and whatever else was asked for. \code{vertices} gives each node's index in the input where nodes were dropped or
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
