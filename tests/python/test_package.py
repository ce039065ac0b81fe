import random
import signal

import igraph
import modcsa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from conftest import KARATE, run_json

pytestmark = pytest.mark.filterwarnings("ignore::modcsa.Notice")


def random_graph(seed):
    draws = random.Random(seed)
    graph = nx.gnm_random_graph(40, 90, seed=seed, directed=bool(seed & 1))
    if seed & 2:
        graph.add_edges_from((node, node) for node in range(0, 40, 7))
    if seed & 4:
        nx.set_edge_attributes(graph, {edge: draws.uniform(0.1, 5) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, {node: ("node", node) for node in graph})


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("resolution", [1, 1.5])
def test_modularity_equals_networkx(seed, resolution):
    graph = random_graph(seed)
    found = modcsa.find_communities(graph, preset="fast", resolution=resolution)
    expected = nx.community.modularity(graph, found.communities, resolution=resolution)
    assert found.modularity == pytest.approx(expected, abs=1e-13)
    assert modcsa.evaluate(graph, found.communities, resolution=resolution).modularity == pytest.approx(
        expected, abs=1e-13
    )
    assert list(found.membership) == list(graph)


@pytest.mark.parametrize(("first", "second"), [(3, 4), (1, 5), (30, 2), (1, 1)])
def test_comparisons_equal_igraph(first, second):
    draws = random.Random(first)
    one, other = ([draws.randrange(count) for _ in range(50)] for count in (first, second))
    found = modcsa.compare(one, other)
    assert found.vi == pytest.approx(igraph.compare_communities(one, other, "vi"), abs=1e-12)
    assert found.nmi == pytest.approx(igraph.compare_communities(one, other, "nmi"), abs=1e-12)
    assert found.ari == pytest.approx(
        1 if first == second else igraph.compare_communities(one, other, "adjusted_rand"), abs=1e-12
    )


def test_every_kind_of_graph_gives_the_command_lines_partition(hard_graph, tmp_path):
    options = {"preset": "fast", "seed": 7, "bank": 5}
    flags = [f"--{key}={value}" for key, value in options.items()]
    matrix = scipy.io.mmread(hard_graph).tocsr()
    graph = nx.from_scipy_sparse_array(matrix)
    for given in (hard_graph, matrix, graph, igraph.Graph.from_networkx(graph)):
        assert (
            list(modcsa.find_communities(given, **options).membership.values())
            == run_json(hard_graph, *flags)["membership"]
        )

    frame = pd.DataFrame([(v, 1 + u % 3, u) for u, v in graph.edges], columns=["Target", "Weight", "Source"])
    frame.to_csv(tmp_path / "edges.csv")
    expected = run_json(tmp_path / "edges.csv", *flags)
    array = frame[["Source", "Target", "Weight"]].to_numpy(float)
    for given in (frame, array, [(int(u), int(v), w) for u, v, w in array]):
        assert modcsa.find_communities(given, **options).membership == dict(
            zip(map(int, expected["nodes"]), expected["membership"], strict=True)
        )


def test_init_confidence_and_alternatives_use_the_callers_names():
    graph = nx.les_miserables_graph()
    best = modcsa.find_communities(graph, confidence=True, alternatives=2)
    assert best.confidence.keys() == best.alternatives[1].membership.keys() == set(graph)
    assert modcsa.compare(best, best.alternatives[1]).vi == pytest.approx(best.alternatives[1].distance)
    for init in (best, best.membership, best.communities):
        assert (
            modcsa.find_communities(graph, method="louvain", init=init).modularity >= best.modularity - 1e-15
        )


def test_the_callback_sees_the_progress_and_can_end_it():
    def progress(now):
        assert 0 < now.quality < 0.42
        return True

    assert modcsa.find_communities(KARATE, time_limit=60, progress=progress).stopped == "interrupted"


def test_ctrl_c_raises():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        modcsa.find_communities(KARATE, time_limit=10**6)
    signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        ("absent.mtx", {}, FileNotFoundError, "absent"),
        (42, {}, TypeError, "not a graph"),
        (nx.empty_graph(3), {}, ValueError, "no edges"),
        ([(1, 2, -1)], {}, ValueError, "not negative"),
        (np.ones((5, 4)), {}, ValueError, "must be square"),
        (pd.DataFrame({"a": [1, None], "b": [2, 3]}), {}, ValueError, "row 1: an edge needs two nodes"),
        (nx.path_graph(3), {"weight": "cost"}, ValueError, "no edge has"),
        (KARATE, {"method": "lieden"}, ValueError, "leiden"),
        (KARATE, {"sead": 1}, ValueError, "not an option"),
        (KARATE, {"seed": -1}, ValueError, "seed"),
        (KARATE, {"init": {"1": 0}}, ValueError, "only 1 of its 1 nodes"),
        (KARATE, {"device": 99, "require_gpu": True}, RuntimeError, "GPU"),
    ],
)
def test_errors_are_ordinary(graph, options, error, cause):
    with pytest.raises(error, match=cause):
        modcsa.find_communities(graph, **options)


def test_notices_are_warnings():
    with pytest.warns(modcsa.Notice, match="merged 1 repeated"):
        modcsa.find_communities([(1, 2), (1, 2), (2, 3)])
