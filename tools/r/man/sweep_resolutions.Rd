\name{sweep_resolutions}
\alias{sweep_resolutions}
\alias{find_hierarchy}
\title{Communities at several scales}
\description{
\code{sweep_resolutions} finds the best partitions over a range of resolutions. \code{find_hierarchy} splits each large community again.
}
\usage{
sweep_resolutions(graph, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL)
find_hierarchy(graph, split_above, ..., weights = NULL, seed = NULL, init = NULL, fixed = NULL)
}
\arguments{
\item{graph, weights, seed, init, fixed}{As for \code{\link{find_communities}}.}
\item{split_above}{Communities of more nodes are split again.}
\item{...}{Options of the search. A sweep also takes \code{from}, \code{to} and \code{tolerance}.}
}
\value{
A sweep is a list. \code{partitions} has a row for each, with its range and \code{nats_saved}, and \code{membership} a column for each.
\code{recommended} is the index of the one that saves most, and \code{plateaus} has the widest first.

A hierarchy is a data frame with a row for each node at each of its levels. Its clusters and levels count from 0, as on the command line.
}
\examples{
edges <- data.frame(from = c("a", "a", "b", "c", "d", "d", "e"),
                    to = c("b", "c", "c", "d", "e", "f", "f"))
sweep_resolutions(edges, threads = 2)$plateaus
find_hierarchy(edges, 3, threads = 2)
}
