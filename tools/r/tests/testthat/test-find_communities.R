skip_if_not_installed("igraph")
karate <- igraph::make_graph("Zachary")
named <- igraph::set_vertex_attr(karate, "name", value = paste("member", 1:34))
best <- 0.41978961

test_that("every kind of graph gives igraph's communities", {
  adjacency <- igraph::as_adjacency_matrix(named)
  edges <- igraph::as_data_frame(named)
  mangled <- data.frame(as.matrix(adjacency)[, 34:1])
  forms <- list(
    named, adjacency, as.matrix(adjacency), adjacency[, 34:1], Matrix::forceSymmetric(adjacency), mangled,
    edges, as.matrix(edges), table(c(edges$from, edges$to), c(edges$to, edges$from))
  )
  for (graph in forms) {
    found <- find_communities(graph, threads = 2)
    expect_equal(igraph::modularity(found), best)
    expect_equal(igraph::modularity(named, igraph::membership(found)[igraph::V(named)$name]), best)
    expect_equal(as.vector(igraph::sizes(found)), c(12, 11, 6, 5))
  }
  expect_output(print(find_communities(karate)), "groups: 4")
})

test_that("weights, direction and modes are honoured", {
  weights <- seq_len(78) / 7
  found <- find_communities(karate, weights = weights)
  expect_equal(found$modularity, igraph::modularity(karate, found$membership, weights = weights))
  weighted <- igraph::set_edge_attr(karate, "weight", value = weights)
  expect_equal(find_communities(weighted)$modularity, found$modularity)
  expect_equal(find_communities(weighted, weights = NA)$modularity, best)
  arcs <- igraph::graph_from_edgelist(igraph::as_edgelist(karate))
  found <- find_communities(arcs)
  expect_equal(found$modularity, igraph::modularity(arcs, found$membership, directed = TRUE))
  visits <- find_communities(kronecker(diag(2), matrix(1, 2, 3)), bipartite = TRUE)
  expect_equal(visits$modularity, 0.5)
  expect_equal(visits$modes, rep(1:2, c(4, 6)))
})

test_that("a frame goes through the rules for a file", {
  ends <- igraph::as_edgelist(karate) * 1e5
  frame <- data.frame(id = 101:178, payer = ends[, 1], payee = ends[, 2], amount = 5.5)
  expect_error(find_communities(frame), "source = 2 destination = 3", class = "modcsa_input_error")
  expect_message(found <- find_communities(frame, source = "payer", destination = 3), "amount")
  expect_equal(found$modularity, best)
  expect_true("100000" %in% found$names)
  layers <- rbind(cbind(frame[2:3], year = 1), cbind(frame[2:3], year = 2))
  expect_length(find_communities(layers, layer = "year", coupling = 1, preset = "fast")$layers, 68)
})

test_that("set.seed repeats a result, on any threads", {
  graph <- igraph::make_lattice(c(20, 20))
  search <- function(seed, threads) {
    set.seed(seed)
    find_communities(graph, method = "louvain", threads = threads)$membership
  }
  expect_identical(search(1, 1), search(1, 2))
  expect_false(identical(search(1, 1), search(2, 1)))
})

test_that("partitions go by names, and further results come along", {
  old <- igraph::membership(find_communities(named)) + 10
  found <- find_communities(named, previous = c(rev(old), gone = 40), roles = TRUE, significance = 9)
  expect_equal(found$membership, as.vector(old))
  expect_equal(unlist(found$changes), c(added = 0, removed = 1, moved = 0, born = 0, ended = 1))
  expect_equal(found$significance$p, 0.1)
  expect_length(found$within_z, 34)
  held <- find_communities(named, fixed = c("member 1" = "a", "member 34" = "a"), min_size = 8)$membership
  expect_equal(held[1], held[34])
  expect_gte(min(table(held)), 8)
  expect_equal(find_communities(named, init = old, method = "louvain", cycles = 1)$modularity, best)
})

test_that("errors are conditions that name the argument", {
  expect_error(find_communities(karate, metod = "leiden"), "did you mean method", class = "modcsa_usage_error")
  expect_error(find_communities(karate, resolution = 1:2), "resolution must be one number")
  expect_error(find_communities(karate, min_size = 35), "min_size = 35", class = "modcsa_usage_error")
  expect_error(find_communities(igraph::make_empty_graph(3)), "no edges", class = "modcsa_input_error")
  expect_error(find_communities(karate, device = 99, require_gpu = TRUE), class = "modcsa_device_error")
  expect_error(find_communities("a"), "not a graph")
})

test_that("an interrupt ends the search", {
  skip_on_os("windows")
  system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
  expect_equal(tryCatch(find_communities(karate, time_limit = 300), interrupt = function(e) "ended"), "ended")
})

test_that("-1 is no label", {
  labels <- replace(rep(-1, 34), c(1, 34), 1:2)
  expect_message(found <- find_communities(karate, fixed = labels), "no label")
  expect_equal(found$modularity, best)
  expect_message(found <- find_communities(karate, init = labels, max_size = 12), "no label")
  expect_equal(found$modularity, best)
})

test_that("ids from 0, or with gaps, are counted rightly", {
  old <- igraph::membership(find_communities(named))
  expect_equal(length(find_communities(named, previous = old - 1)), 4)
  expect_equal(length(find_communities(named, previous = 3 * old)), 4)
  expect_output(print(find_communities(named, previous = old - 1)), "groups: 4")
})

test_that("an attribute Weight is the weight", {
  weights <- seq_len(78) / 7
  found <- find_communities(igraph::set_edge_attr(karate, "Weight", value = weights))
  expect_equal(found$modularity, igraph::modularity(karate, found$membership, weights = weights))
})

test_that("ids past the integers last", {
  old <- igraph::membership(find_communities(named)) + 2^40
  expect_equal(find_communities(named, previous = old)$membership, as.vector(old))
})
