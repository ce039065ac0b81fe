"""The choice of a resolution, stability, and what a run says of its own result."""

import json
import math
import random
from collections import Counter
from itertools import combinations

import anndata
import modcsa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import KARATE, refused, run, run_json
from scipy.spatial import cKDTree

RING = nx.ring_of_cliques(40, 5)
CLIQUES = {frozenset(range(first, first + 5)) for first in range(0, 200, 5)}


def groups(result):
    return set(map(frozenset, result.communities))


def saved(graph, path):
    nx.to_pandas_edgelist(graph).to_csv(path, index=False)
    return path


def saving(graph, communities):
    """The formula of docs/scales.md."""
    edges, nodes, count = graph.number_of_edges(), len(graph), len(communities)
    inside = sum(graph.subgraph(part).number_of_edges() for part in communities) / edges
    expected = sum((nx.volume(graph, part) / (2 * edges)) ** 2 for part in communities)
    gain = inside * math.log(inside / expected) + (1 - inside) * math.log((1 - inside) / (1 - expected))
    labels = math.lgamma(nodes + 1) - sum(math.lgamma(len(part) + 1) for part in communities)
    return edges * gain - labels - math.log(math.comb(nodes - 1, count - 1)) - math.log(edges + 1)


def test_auto_passes_the_resolution_limit():
    assert len(modcsa.find_communities(RING).communities) < 40
    found = modcsa.find_communities(RING, resolution="auto")
    assert groups(found) == CLIQUES
    assert found.nats_saved == pytest.approx(saving(RING, CLIQUES))
    assert found.modularity == pytest.approx(
        nx.community.modularity(RING, CLIQUES, resolution=found.resolution)
    )


def test_a_plain_run_names_auto_only_where_its_resolution_is_far_off(tmp_path):
    assert "probably merged" in run(saved(RING, tmp_path / "g.csv")).stderr
    assert "--resolution auto" not in run(KARATE).stderr


def test_auto_gives_one_answer_in_any_unit_and_on_any_threads():
    graph = nx.planted_partition_graph(12, 15, 0.5, 0.03, seed=1)
    weights = np.random.default_rng(1).integers(1, 5, graph.number_of_edges())
    found = []
    for unit, threads in [(1, 1), (1000, 3), (0.001, 2)]:
        nx.set_edge_attributes(graph, dict(zip(graph.edges, weights * unit, strict=True)), "weight")
        found.append(modcsa.find_communities(graph, resolution="auto", threads=threads))
    assert len(found[0].communities) == 12
    assert all(
        (one.membership, one.resolution) == (found[0].membership, found[0].resolution) for one in found
    )


def test_auto_on_directed_and_two_mode_graphs():
    assert groups(modcsa.find_communities(RING.to_directed(), resolution="auto")) == CLIQUES
    edges = [(f"a{group}_{a}", f"b{group}_{b}") for group in range(50) for a in range(4) for b in range(4)]
    edges += [(f"a{group}_0", f"b{(group + 1) % 50}_1") for group in range(50)]
    assert len(modcsa.find_communities(edges, bipartite=True, resolution="auto").communities) == 50


def test_a_random_graph_has_one_community_for_each_component():
    graph = nx.gnm_random_graph(300, 700, seed=2)
    with pytest.warns(modcsa.Notice, match="no more structure than a random"):
        found = modcsa.find_communities(graph, resolution="auto")
    assert groups(found) == set(map(frozenset, nx.connected_components(graph)))


def test_an_objective_without_a_model_refuses_auto():
    assert "--resolution auto" in refused(KARATE, "--resolution", "auto", "--objective", "cpm", status=2)


def test_each_level_of_a_hierarchy_gets_its_own_resolution():
    found = modcsa.hierarchy(RING, split_above=4, resolution="auto")
    assert sorted(Counter(found.membership.values()).values()) == [5] * 40


def test_a_sweep_recommends_what_saves_most_and_no_trivial_plateau():
    graph = nx.ring_of_cliques(12, 6)
    graph.add_nodes_from(range(100, 119))
    found = modcsa.sweep(graph, from_=0.001, to=200)
    best = found[found.recommended]
    assert sorted(map(len, best.communities)) == [1] * 19 + [6] * 12
    assert found.recommended == np.argmax([partition.nats_saved for partition in found.partitions])
    assert all(1 < plateau.communities < 72 for plateau in found.plateaus)


def blocks_of_weights(groups, size, within, between):
    draw = random.Random(1)
    return nx.Graph(
        (a, b, {"weight": (within if a // size == b // size else between) + draw.uniform(-0.02, 0.02)})
        for a, b in combinations(range(groups * size), 2)
    )


def test_a_dense_weighted_graph_has_a_plateau_of_its_groups_and_is_significant():
    assert modcsa.sweep(blocks_of_weights(2, 4, 0.7, 0.35)).plateaus[0].communities == 2
    found = modcsa.find_communities(blocks_of_weights(4, 4, 0.9, 0.1), significance=99).significance
    assert found.p == 0.01 and found.z > 3


def neighbours(centres):
    points = np.random.default_rng(1).normal(size=(600, 10))
    points[:, 0] += 30 * (np.arange(600) % centres)
    nearest = cKDTree(points).query(points, 16)[1]
    return nx.from_dict_of_lists({node: row[1:].tolist() for node, row in enumerate(nearest)})


def test_a_cloud_is_unstable_and_its_report_says_so(tmp_path):
    found = modcsa.find_communities(neighbours(1), stability=10, preset="fast")
    assert np.median(list(found.stability.values())) < 0.7
    found.write_report(tmp_path / "r.html")
    assert "arbitrary cut" in (tmp_path / "r.html").read_text()


def test_clouds_far_apart_are_stable_on_any_threads(tmp_path):
    path = saved(neighbours(3), tmp_path / "g.csv")
    one, three = (run_json(path, "--stability", 10, "--preset", "fast", "--threads", n) for n in (1, 3))
    assert one["stability"] == three["stability"] and len(one["stability"]) == 3
    assert min(one["stability"]) > 0.9
    assert run(path, "--stability", 2, "--preset", "fast").stdout.startswith("node\tcommunity\tstability\n")


def test_scanpy_takes_auto_and_stability():
    adata = anndata.AnnData(
        np.zeros((200, 1)), obsp={"connectivities": nx.to_scipy_sparse_array(RING, dtype=float)}
    )
    modcsa.tl.cluster(adata, resolution="auto", stability=3)
    assert adata.obs["modcsa"].nunique() == 40 and adata.uns["modcsa"]["params"]["resolution"] > 1
    assert adata.obs["modcsa_stability"].between(0, 1).all()
    modcsa.tl.sweep(adata, restrict_to=("modcsa", ["0", "1"]))
    assert adata.obs["modcsa_R_recommended"].nunique() == 40


def cliques(*names):
    return nx.union_all(nx.complete_graph([f"{name}{node}" for node in range(4)]) for name in names)


@pytest.mark.parametrize("extension", ["tsv", "csv", "json", "graphml"])
def test_an_id_that_has_ended_is_not_given_out_again(extension, tmp_path):
    ids, previous = [], []
    for day, names in enumerate(["abc", "ab", "ab", "abd"]):
        path, output = saved(cliques(*names), tmp_path / "g.csv"), tmp_path / f"{day}.{extension}"
        ids.append(set(run_json(path, *previous)["membership"]))
        run(path, *previous, "-o", output)
        previous = ["--previous", output]
    assert ids == [{0, 1, 2}, {0, 1}, {0, 1}, {0, 1, 3}]


@pytest.mark.parametrize("handed", [lambda found: found, lambda found: found.to_frame()])
def test_python_remembers_the_ids_that_have_ended(handed):
    found = modcsa.find_communities(cliques(*"abc"))
    for names in ("ab", "abd"):
        found = modcsa.find_communities(cliques(*names), previous=handed(found))
    assert set(found.membership.values()) == {0, 1, 3}


def test_long_ids_last(tmp_path):
    old = {f"{name}{node}": id_ for name, id_ in [("a", 2**62), ("b", 5)] for node in range(4)}
    pd.Series(old, name="community").rename_axis("node").to_csv(tmp_path / "old.csv")
    found = run_json(saved(cliques(*"abc"), tmp_path / "g.csv"), "--previous", tmp_path / "old.csv")
    assert Counter(found["membership"]) == {2**62: 4, 5: 4, 2**62 + 1: 4}


def test_a_month_of_hierarchies_says_all_that_changed(tmp_path):
    draw, graph = random.Random(1), nx.connected_watts_strogatz_graph(150, 4, 0.05, seed=1)
    before, ever, previous, statuses = {}, set(), [], set()
    for day in range(30):
        graph.remove_edges_from(draw.sample(list(graph.edges), 3))
        graph.add_edges_from((draw.randrange(150), draw.randrange(150, 151 + day)) for _ in range(3))
        output = tmp_path / f"{day}.tsv"
        path = saved(graph, tmp_path / "g.csv")
        found = run_json("hierarchy", path, "--split-above", 8, "--preset", "fast", "-o", output, *previous)
        now = {id_: set(rows.node) for id_, rows in pd.read_csv(output, sep="\t").groupby("cluster")}
        if previous:
            wanted = {
                id_: "born" if id_ not in before else "same" if before[id_] == now[id_] else "changed"
                for id_ in now
            }
            assert {cluster["cluster"]: cluster["status"] for cluster in found["clusters"]} == wanted
            assert set(found["ended"]) == before.keys() - now.keys()
            assert (found["changes"]["born"], found["changes"]["ended"]) == (
                len(now.keys() - before.keys()),
                len(found["ended"]),
            )
            assert not (now.keys() - before.keys()) & ever
            assert all(wanted[id_] == "same" for id_ in now if now[id_] in before.values())
            statuses |= set(wanted.values())
        before, ever, previous = now, ever | now.keys(), ["--previous", output]
    assert statuses == {"born", "same", "changed"}


def test_isolated_nodes_are_counted_apart(tmp_path):
    graph = cliques(*"abc")
    graph.add_nodes_from("xy")
    nx.write_graphml(graph, tmp_path / "g.graphml")
    done = run(tmp_path / "g.graphml", "--json")
    assert "3 communities and 2 isolated nodes" in done.stderr and json.loads(done.stdout)["isolated"] == 2


def test_the_summary_says_which_rule_ended_the_run(tmp_path):
    assert run_json(KARATE)["rule"] == "agreement"
    done = run(saved(nx.random_regular_graph(3, 3000, seed=1), tmp_path / "g.csv"), "--json")
    assert json.loads(done.stdout)["rule"] == "work-bound"
    assert "bound on work" in done.stderr and "converged" not in done.stderr


@pytest.mark.parametrize("command", [[], ["sweep"], ["hierarchy", "--split-above", 9]])
def test_json_has_the_version_and_the_notices_that_quiet_hid(command, tmp_path):
    (tmp_path / "g.csv").write_text("source,target\nAnn,b\nb,ANN\n")
    done = run(*command, tmp_path / "g.csv", "--json", "--quiet")
    found = json.loads(done.stdout)
    assert done.stderr == "" and found["version"] == modcsa.__version__ and "ANN" in found["notices"][0]
