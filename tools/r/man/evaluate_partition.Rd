\name{evaluate_partition}
\alias{evaluate_partition}
\alias{compare_partitions}
\title{Score a partition, or compare two}
\description{
A partition is a \code{communities} object, a named vector, or one label for each node.
}
\usage{
evaluate_partition(graph, partition, ..., weights = NULL)
compare_partitions(one, other)
}
\arguments{
\item{graph, weights}{As for \code{\link{find_communities}}.}
\item{partition, one, other}{Partitions. Two are compared on the nodes that are in both.}
\item{...}{Options for reading, the quality function and constraints.}
}
\value{
\code{evaluate_partition} gives \code{modularity}, \code{quality}, the number of \code{disconnected} communities, the \code{violations} of
constraints, and the \code{communities} with their \code{sizes} and \code{conductance}.

\code{compare_partitions} gives the variation of information \code{vi} in nats, the normalised mutual information \code{nmi}, and the adjusted Rand index \code{ari}.
}
\examples{
edges <- data.frame(from = c("a", "b", "c"), to = c("b", "c", "d"))
evaluate_partition(edges, c(a = 1, b = 1, c = 2, d = 2))$modularity
compare_partitions(c(1, 1, 2, 2), c(1, 1, 1, 2))
}
