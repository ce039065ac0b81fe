"""sweep, --communities and hierarchy, on the command line and in Python."""

import csv
import json
import signal
import subprocess
import time
from itertools import pairwise
from xml.etree import ElementTree

import modcsa
import networkx as nx
import pytest
from conftest import KARATE, command, refused, run, run_json


def karate():
    return nx.Graph(nx.karate_club_graph().edges)


def test_a_sweep_tiles_the_range_with_true_lines(tmp_path):
    found = run_json("sweep", KARATE, "--from", 0.5, "--to", 4, "-o", tmp_path / "s.csv")["partitions"]
    assert (found[0]["from"], found[-1]["to"]) == (0.5, 4)
    assert all(one["to"] == other["from"] for one, other in pairwise(found))
    names, *columns = zip(*csv.reader((tmp_path / "s.csv").read_text().splitlines()), strict=True)
    assert names[0] == "node"
    for part, column in zip(found, columns, strict=True):
        groups = nx.utils.groups(
            {int(name) - 1: label for name, label in zip(names[1:], column[1:], strict=True)}
        )
        assert len(groups) == part["communities"]
        expected = nx.community.modularity(karate(), groups.values(), resolution=part["to"])
        assert part["intercept"] - part["slope"] * part["to"] == pytest.approx(expected)
    swept = modcsa.sweep(KARATE, from_=0.5, to=4)
    assert [part.labels.tolist() for part in swept] == [list(map(int, column[1:])) for column in columns]
    assert swept.at(1).quality(1) == pytest.approx(0.4197896)
    assert len(swept.at(1).communities) == 4


def test_the_widest_plateaus_are_the_two_planted_scales(tmp_path):
    """Three groups, each of three cliques."""
    graph = nx.disjoint_union_all([nx.complete_graph(8)] * 9)
    graph.add_edges_from((node, node // 24 * 24 + (node + 8) % 24) for node in range(72))
    graph.add_edges_from((node, (node + 24) % 72) for node in range(0, 72, 8))
    nx.write_edgelist(graph, tmp_path / "g.txt", data=False)
    done = run("sweep", tmp_path / "g.txt", "--from", 0.05, "--json")
    found = json.loads(done.stdout)
    plateaus = found["plateaus"]
    assert {plateau["communities"] for plateau in plateaus[:2]} == {3, 9}
    assert all(one["to"] / one["from"] >= other["to"] / other["from"] for one, other in pairwise(plateaus))
    for plateau in plateaus:
        inside = [part for part in found["partitions"] if plateau["from"] <= part["from"] < plateau["to"]]
        assert {part["communities"] for part in inside} == {plateau["communities"]} != {1}
        assert found["partitions"][plateau["partition"]] in inside
    assert f"partition_{plateaus[0]['partition']}" in done.stderr
    assert modcsa.sweep(graph, from_=0.05).plateaus[0].communities == plateaus[0]["communities"]


def test_a_sweep_of_a_hard_graph_repeats_searches_and_ends(tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(200, 800, seed=1), tmp_path / "g.txt", data=False)
    swept = modcsa.sweep(tmp_path / "g.txt", from_=1, to=3, tolerance=1e-4)
    assert swept.stopped == "converged"
    assert (
        swept.at(2).quality(2)
        > modcsa.find_communities(tmp_path / "g.txt", resolution=2, preset="fast").modularity
    )


def test_the_report_of_a_sweep_plots_and_keeps_text_as_text(tmp_path):
    path = tmp_path / "<b>&.mtx"
    path.write_bytes(KARATE.read_bytes())
    run("sweep", path, "--report", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    body = ElementTree.fromstring(page[page.index("<body>") : page.index("</html>")])
    assert body.find("h1").text == "Resolutions of <b>&.mtx"
    assert len(body.findall("svg[@id='counts']/rect[@class='widest']")) == 5
    assert len(body.findall("svg[@id='splits']/path")) > 30


def test_a_signal_ends_a_sweep_with_what_it_has(hard_graph):
    process = subprocess.Popen(
        command("sweep", hard_graph, "--tolerance", 0),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    process.stderr.readline()
    time.sleep(0.5)
    process.send_signal(signal.SIGTERM)
    assert process.communicate()[0].splitlines()[-1].split("\t")[2] == "10"
    assert process.returncode == 143


def test_a_number_of_communities_names_its_resolution():
    found = run_json(KARATE, "--communities", 2)
    assert found["communities"] == 2
    assert run_json(KARATE, "--resolution", found["resolution"])["membership"] == found["membership"]
    result = modcsa.find_communities(KARATE, communities=2)
    assert (result.labels.tolist(), result.resolution) == (found["membership"], found["resolution"])
    assert repr(result).startswith("Result(modularity=") and len(repr(result)) < 110


def test_a_hierarchy_has_one_final_row_for_each_node():
    rows = list(
        csv.DictReader(run("hierarchy", KARATE, "--split-above", 5).stdout.splitlines(), delimiter="\t")
    )
    assert list(rows[0]) == ["node", "cluster", "level", "parent", "is_final"]
    assert sorted(int(row["node"]) for row in rows if row["is_final"] == "true") == list(range(1, 35))
    places = {(row["node"], row["cluster"]) for row in rows if row["is_final"] == "false"}
    assert all(
        (row["node"], row["parent"]) in places or (row["level"], row["parent"]) == ("0", "") for row in rows
    )
    nested = modcsa.hierarchy(KARATE, split_above=5)
    assert [(row["node"], str(row["cluster"])) for row in nested.to_frame().to_dict("records")] == [
        (row["node"], row["cluster"]) for row in rows
    ]
    assert len(set(nested.membership.values())) > 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("sweep G --from 2 --to 1", "below"),
        ("sweep G --resolution 2", "not an option"),
        ("sweep G -o s.graphml", "one partition"),
        ("hierarchy G", "--split-above"),
        ("G --communities 35", "34 nodes"),
        ("G --communities 3 --resolution 2", "--resolution"),
        ("G --communities 3 --target 0.3", "--target"),
    ],
)
def test_wrong_usage(arguments, cause, tmp_path):
    words = [KARATE if word == "G" else word for word in arguments.split()]
    assert cause in refused(*words, status=2, cwd=tmp_path)


def test_the_levels_of_a_hierarchy_scale_a_chosen_resolution():
    found = run_json("hierarchy", KARATE, "--objective", "cpm", "--communities", 2, "--split-above", 10)
    sizes = [cluster["size"] for cluster in found["clusters"] if cluster["level"] == 1]
    assert max(sizes) > 2


def test_alternatives_have_the_number_of_communities_that_was_asked_for():
    found = run_json(KARATE, "--communities", 3, "--alternatives", 4)
    assert {len(set(other["membership"])) for other in found["alternatives"]} == {3}
