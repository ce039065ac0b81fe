"""Signed, two-mode and layered networks and constraints, from files and from Python objects."""

import csv
import json
import subprocess
import sys

import igraph
import modcsa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from conftest import KARATE, ROOT, refused, run, run_json

LAYERS = "source,target,weight,year\n" + "".join(
    f"{one},{other},{weight},{year}\n"
    for year, groups in ((10, ("abc", "def")), (9, ("abc", "def")), (11, ("abd", "cef")))
    for group in groups
    for one, other, weight in ((group[0], group[1], 2), (group[1], group[2], 1), (group[0], group[2], 1))
)
WEB = np.array([[3, 1, 0, 0, 0], [2, 2, 1, 0, 0], [0, 0, 1, 4, 1], [0, 0, 0, 1, 2]])


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def excess(matrix, labels):
    same = np.equal.outer(labels, labels)
    return ((matrix - np.outer(matrix.sum(0), matrix.sum(0)) / matrix.sum()) * same).sum()


def barber(table, rows, columns):
    expected = np.outer(table.sum(1), table.sum(0)) / table.sum()
    return ((table - expected) * np.equal.outer(rows, columns)).sum() / table.sum()


@pytest.fixture
def correlations():
    random = np.random.default_rng(1)
    matrix = np.corrcoef(np.repeat(random.normal(size=(3, 40)), 5, axis=0) + random.normal(size=(15, 40)))
    np.fill_diagonal(matrix, 0)
    return matrix


@pytest.mark.parametrize("rule", ["signed", "asymmetric", "drop"])
@pytest.mark.filterwarnings("ignore::modcsa.Notice")
def test_a_correlation_matrix_in_every_form(rule, correlations, tmp_path):
    np.savetxt(tmp_path / "c.csv", correlations, delimiter=",")
    found = run_json(tmp_path / "c.csv", "--negatives", rule)
    plus, minus = correlations.clip(0), (-correlations).clip(0)
    gains = [excess(part, found["membership"]) for part in (plus, minus)]
    both = plus.sum() + minus.sum()
    expected = gains[0] / (both if rule == "signed" else plus.sum()) - (rule != "drop") * gains[1] / both
    assert found["modularity"] == pytest.approx(expected, abs=1e-12)
    names = list("abcdefghijklmno")
    for form in (
        correlations,
        scipy.sparse.csr_array(correlations),
        pd.DataFrame(correlations, names, names),
    ):
        assert list(modcsa.find_communities(form, negatives=rule).membership.values()) == found["membership"]


def test_negative_weights_are_refused_or_dropped_aloud(tmp_path):
    path = written(tmp_path, "s.txt", "a b 1\nb c 2\nc a -1\n")
    assert "--negatives" in refused(path)
    assert "dropped 1 negative edge" in run(path, "--negatives", "drop").stderr
    assert run_json(path, "--negatives", "signed", "--unweighted")["graph"]["total_weight"] == 1
    assert run_json(path, "--unweighted")["graph"]["total_weight"] == 3


def test_a_two_mode_table_in_every_form(tmp_path):
    frame = pd.DataFrame(WEB, list("abcd"), list("avwxy"))
    frame.to_csv(tmp_path / "named.csv")
    np.savetxt(tmp_path / "bare.txt", WEB, "%d")
    scipy.io.mmwrite(tmp_path / "sparse.mtx", scipy.sparse.coo_array(WEB))
    scipy.io.mmwrite(tmp_path / "dense.mtx", WEB)
    for name in ("named.csv", "bare.txt", "sparse.mtx", "dense.mtx"):
        found = run_json(tmp_path / name, "--bipartite")
        labels = found["membership"]
        assert found["modes"] == [1] * 4 + [2] * 5
        assert found["modularity"] == pytest.approx(barber(WEB, labels[:4], labels[4:]))
    graph = nx.bipartite.from_biadjacency_matrix(scipy.sparse.csr_array(WEB))
    nx.write_graphml(graph, tmp_path / "g.graphml")
    other = igraph.Graph.Biadjacency(WEB.tolist(), weighted=True)
    for form in (WEB, scipy.sparse.csr_array(WEB), frame, graph, other, tmp_path / "g.graphml"):
        assert list(modcsa.find_communities(form, bipartite=True).membership.values()) == labels
    assert modcsa.find_communities(frame, bipartite=True).modes["a", 2] == 2
    assert "--bipartite" in run(tmp_path / "sparse.mtx").stderr


@pytest.mark.parametrize("kind", ["tsv", "csv", "json", "graphml", "labels"])
@pytest.mark.parametrize(
    "more", [["--bipartite"], ["--coupling", 0.5], ["--bipartite", "--coupling", 1, "--ordered"]]
)
def test_copies_of_a_name_are_written_and_read_back(kind, more, tmp_path):
    flags = [written(tmp_path, "g.csv", LAYERS), "--layer", "year", *more]
    output = tmp_path / f"p.{kind}"
    found = run_json(*flags, "-o", output)
    assert run_json("evaluate", flags[0], output, *flags[1:])["modularity"] == found["modularity"]
    assert run_json("compare", output, output)["vi"] == 0
    if kind == "tsv":
        columns = [
            "node",
            *["layer"] * ("--coupling" in more),
            "community",
            *["mode"] * ("--bipartite" in more),
        ]
        assert output.read_text().splitlines()[0].split("\t") == columns


def test_layers_from_a_list_of_graphs_a_frame_or_an_attribute(tmp_path):
    path = written(tmp_path, "g.csv", LAYERS)
    found = run_json(path, "--layer", "year", "--coupling", 0.1, "--ordered")
    assert found["graph"]["links"] == 12
    frame = pd.read_csv(path)
    graphs = [nx.from_pandas_edgelist(part, edge_attr=True) for _, part in frame.groupby("year")]
    options = {"coupling": 0.1, "ordered": True}
    listed = modcsa.find_communities(graphs, **options)
    assert listed.membership["c", 0] == listed.membership["a", 0] != listed.membership["c", 2]
    multigraph = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.MultiGraph)
    for result in (
        listed,
        *(modcsa.find_communities(form, layer="year", **options) for form in (frame, multigraph)),
    ):
        assert result.modularity == pytest.approx(found["modularity"])
    together = modcsa.find_communities(graphs)
    parts = [nx.community.modularity(graph, together.communities) for graph in graphs]
    assert together.modularity == pytest.approx(np.mean(parts))


def test_constraints_hold_and_evaluate_checks_them(tmp_path):
    fixed = written(tmp_path, "fixed.csv", "node,community\n1,x\n34,x\n2,y\n3,\n")
    flags = ["--fixed", fixed, "--max-size", 12, "--max-communities", 3]
    run(KARATE, *flags, "-o", tmp_path / "p.json", "--report", tmp_path / "r.html")
    labels = json.loads((tmp_path / "p.json").read_text())["membership"]
    assert labels[0] == labels[33] != labels[1]
    assert len(set(labels)) == 3 and np.bincount(labels).max() <= 12
    assert run_json("evaluate", KARATE, tmp_path / "p.json", *flags)["violations"] == []
    run(KARATE, "-o", tmp_path / "free.tsv")
    assert len(run_json("evaluate", KARATE, tmp_path / "free.tsv", *flags)["violations"]) == 2
    assert "breaks a constraint" in refused(KARATE, *flags, "--init", tmp_path / "free.tsv", status=2)
    result = modcsa.find_communities(KARATE, fixed={"1": 0, "34": 0, "2": 1}, max_size=12, max_communities=3)
    assert list(result.membership.values()) == labels
    assert modcsa.evaluate(KARATE, result, max_size=5).violations


def test_a_checkpoint_knows_its_objective_and_constraints(tmp_path):
    search = [written(tmp_path, "g.csv", LAYERS), "--checkpoint", tmp_path / "c", "--layer", "year"]
    first = run(*search, "--coupling", 1, "--max-size", 5)
    again = run(*search, "--coupling", 1, "--max-size", 5)
    assert "resumed" in again.stderr and again.stdout == first.stdout
    assert "another graph" in refused(*search, "--coupling", 2, "--max-size", 5)
    assert "--max-size 5" in refused(*search, "--coupling", 1)


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("--layer day", 1, "no column 'day'"),
        ("--coupling 1", 2, "--layer"),
        ("--layer year --ordered", 2, "--coupling"),
        ("--layer year --coupling -1", 2, "from 0"),
        ("--bipartite --directed", 2, "--directed"),
        ("--bipartite --objective cpm", 2, "cpm"),
        ("--layer year --method spectral", 2, "csa, optia, louvain, leiden"),
        ("--max-size 3 --method sa", 2, "csa"),
        ("--max-size 2 --max-communities 2", 2, "room for 4 nodes"),
        ("--fixed group.txt --max-size 2", 2, "3 nodes"),
        ("--fixed group.txt --max-communities 1", 2, "2 fixed groups"),
        ("--fixed unknown.txt", 1, "'z' is unknown"),
        ("--fixed group.txt -o group.txt", 2, "overwrite"),
    ],
)
def test_what_cannot_work_is_refused(flags, status, cause, tmp_path):
    written(tmp_path, "group.txt", "a 1\nb 1\nc 1\nd 2\n")
    written(tmp_path, "unknown.txt", "a 1\nz 1\n")
    assert cause in refused(written(tmp_path, "g.csv", LAYERS), *flags.split(), status=status, cwd=tmp_path)


def test_public_networks_reach_their_targets(data, tmp_path):
    folder = data / "objectives"
    lines = [line for line in (folder / "targets.tsv").read_text().splitlines() if not line.startswith("#")]
    for row in list(csv.DictReader(lines, delimiter="\t"))[:24]:
        goal, flags = float(row["best_known"] or row["target"]) - 5e-7, row["flags"].split()
        found = run_json(folder / row["file"], *flags, "--target", goal, "-o", tmp_path / "p.tsv")
        scorer = [sys.executable, data / "score-objective", folder / row["file"], tmp_path / "p.tsv", *flags]
        assert found["modularity"] >= goal, row
        assert found["modularity"] == pytest.approx(float(subprocess.check_output(scorer)), abs=1e-9), row


def test_the_examples_of_the_manual_run():
    lines = (ROOT / "docs" / "objectives.md").read_text().splitlines()
    commands = [line.split()[1:] for line in lines if line.startswith("modcsa-gpu ")]
    assert len(commands) >= 7
    for arguments in commands:
        assert json.loads(run(*arguments, "--json", cwd=ROOT).stdout)["communities"] > 1
