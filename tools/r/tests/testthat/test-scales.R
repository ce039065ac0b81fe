skip_if_not_installed("igraph")
karate <- igraph::make_graph("Zachary")
ring <- igraph::add_edges(
  do.call(igraph::disjoint_union, rep(list(igraph::make_full_graph(5)), 40)),
  rbind(5 * 1:40, 5 * (1:40 %% 40) + 1)
)
cliques <- rep(1:40, each = 5)

test_that("auto and a sweep pass the resolution limit", {
  found <- find_communities(ring, resolution = "auto", stability = 2, threads = 2)
  expect_equal(igraph::compare(found$membership, cliques), 0)
  expect_length(found$stability, 40)
  swept <- sweep_resolutions(ring, from = 0.5, threads = 2)
  expect_equal(igraph::compare(swept$membership[, swept$recommended], cliques), 0)
  expect_equal(swept$plateaus$communities[1], 40)
})

test_that("a hierarchy has each node in one final cluster", {
  rows <- find_hierarchy(karate, 6, threads = 2)
  expect_equal(sort(rows$node[rows$is_final]), 1:34)
  top <- rows[rows$level == 0, ]
  expect_equal(igraph::modularity(karate, top$cluster[order(top$node)] + 1), 0.41978961)
  expect_equal(is.na(rows$parent), rows$level == 0)
})

test_that("scores are igraph's", {
  halves <- rep(c("x", "y"), c(14, 20))
  numbers <- match(halves, c("x", "y"))
  scored <- evaluate_partition(karate, halves, max_size = 15)
  expect_equal(scored$modularity, igraph::modularity(karate, numbers))
  expect_equal(scored$communities, c("y", "x"))
  expect_length(scored$violations, 1)
  thirds <- rep_len(1:3, 34)
  expect_equal(compare_partitions(halves, thirds)$vi, igraph::compare(numbers, thirds))
  expect_equal(compare_partitions(c(a = 1, b = 1, c = 2), c(c = 7, b = 5, a = 5))$ari, 1)
})
