# Runs the R examples of the README and the docs, from the repository's root.
graph <- igraph::make_graph("Zachary")
ties <- igraph::as_adjacency_matrix(graph)
blocks <- 0
for (page in c("README.md", Sys.glob("docs/*.md"))) {
  lines <- readLines(page)
  for (first in which(lines == "```r")) {
    last <- first + match("```", lines[-seq_len(first)])
    cells <- ties
    eval(parse(text = lines[(first + 1):(last - 1)]))
    stopifnot(nrow(cells) == 34)
    blocks <- blocks + 1
  }
}
stopifnot(blocks > 0)
