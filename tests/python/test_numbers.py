"""Numbers at the edges: empty values, other objectives, and weights that fixed point cannot hold."""

import json
import random
import re

import modcsa
import networkx as nx
import pytest
from conftest import KARATE, run, run_json


@pytest.mark.parametrize("command", ["", "evaluate", "generate planted", "generate lfr", "selftest"])
def test_an_empty_number_is_wrong_usage(command):
    text = run(*command.split(), "--help-all").stdout.split("\n\n\n")[0]
    flags = re.findall(r"^  (?:-\w,)?(--[-\w]+)\S* (?:N|X|R|Q|SECONDS|FLOAT|UINT)\b", text, re.MULTILINE)
    assert flags
    for flag in flags:
        message = run(*command.split(), flag, "", status=2).stderr
        assert flag in message and "''" in message and "number" in message


def test_beside_cpm_the_modularity_is_the_ordinary_one(tmp_path):
    graph = nx.Graph(nx.karate_club_graph().edges)
    found = modcsa.find_communities(graph, objective="cpm", resolution=0.05, alternatives=2)
    for partition in [found, *found.alternatives]:
        assert partition.modularity == pytest.approx(nx.community.modularity(graph, partition.communities))
    assert modcsa.evaluate(graph, found, objective="cpm", resolution=0.05).modularity == found.modularity
    cpm, path = ["--objective", "cpm", "--resolution", 0.05], tmp_path / "p.tsv"
    reported = run_json(KARATE, *cpm, "-o", path)["modularity"]
    assert reported == run_json("evaluate", KARATE, path, *cpm)["modularity"]
    assert reported == run_json("evaluate", KARATE, path)["modularity"]


@pytest.mark.parametrize(
    ("weights", "flags", "rounded"),
    [
        ((1e10, 1e-10, 3e-10), "", True),
        ((1e18, 2e18, 3e18), "--weight 3 --objective cpm --resolution 0.5", True),
        ((0.123456789, 1e3, 1 / 3), "", False),
        ((1e200, 2e200, 3e200), "", False),
    ],
)
def test_rounding_that_matters_gives_a_notice(weights, flags, rounded):
    text = "".join(f"{node} {node + 1} {weight!r}\n" for node, weight in enumerate(weights, 1))
    assert ("may still gain up to" in run("-", *flags.split(), input=text).stderr) == rounded


def test_a_target_is_met_by_the_weights_as_read():
    draws = random.Random(1)
    for _ in range(20):
        text = "".join(f"{a} {b} {draws.random()!r}\n" for a, b in nx.karate_club_graph().edges)
        search = ["-", "--json", "--method", "leiden", "--resolution", 0.987654321]
        best = json.loads(run(*search, input=text).stdout)["modularity"]
        for target, stopped in [(best, "target"), (best + 4e-15, "converged")]:
            assert json.loads(run(*search, "--target", target, input=text).stdout)["stopped"] == stopped
