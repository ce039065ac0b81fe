"""Published graphs and files, which are not part of the repository."""

import csv
import json
import re
import shlex
import subprocess
import sys
from fractions import Fraction

import pytest
from conftest import refused, run, run_json


def rows(path):
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def test_files_as_people_publish_them(data):
    assert "line 4: negative weight" in refused(data / "wild" / "LFAT5.mtx")
    for row in rows(data / "wild" / "expected.tsv"):
        flags = ["--unweighted"] if row["file"] == "LFAT5.mtx" else []
        graph = run_json(data / "wild" / row["file"], "--method", "louvain", *flags)["graph"]
        assert [str(graph[key]) for key in ("nodes", "edges", "self_loops")] == [
            row["nodes"],
            row["edges"],
            row["self_loops"],
        ], row["file"]
        assert flags or graph["weighted"] == (row["weighted"] == "yes"), row["file"]


def counts_match(row, graph):
    wanted = {
        key: float(row[key]) for key in ("nodes", "edges", "self_loops", "total_weight") if row.get(key)
    }
    return {key: graph[key] for key in wanted} == pytest.approx(wanted, rel=1e-5)


@pytest.mark.parametrize("folder", ["small", "public", "tables", "strict"])
def test_files_as_people_export_them(folder, data, monkeypatch):
    monkeypatch.chdir(data / "exports" / folder)
    wrong = []
    for row in rows(data / "exports" / folder / "expected.tsv"):
        search = [row["file"], *shlex.split(row["flags"]), "--method", "louvain", "--json"]
        done = run(*search, status=None)
        if done.returncode == 0:
            read = counts_match(row, json.loads(done.stdout)["graph"])
            right = (
                "notice:" in done.stderr if row["outcome"] == "notice" else read and row["outcome"] != "ask"
            )
        else:
            assert done.returncode in (1, 2) and "modcsa-gpu: error: " in done.stderr, row["file"]
            # One of the ways out that the message names must work.
            ways = re.findall(r"--source \d+ --destination \d+|--[a-z]+ (?:'[^']+'|[a-z-]+)", done.stderr)
            tries = [run(*search, *shlex.split(way), status=None) for way in ways]
            mended = any(
                one.returncode == 0 and counts_match(row, json.loads(one.stdout)["graph"]) for one in tries
            )
            right = row["outcome"] in ("ask", "notice") or (
                row["outcome"] == "read-or-ask" and (mended or "export" in done.stderr.split(": ", 3)[3])
            )
            right = right and (row.get("says") or "") in done.stderr
        wrong += [] if right else [(row["file"], done.stderr)]
    assert not wrong, "\n".join(map(str, wrong))


def test_tiny_cases(data):
    for row in rows(data / "cases" / "expected.tsv"):
        arguments = [data / "cases" / row["file"], *row["flags"].split()]
        if row["modularity"] == "-":
            assert row["file"] in refused(*arguments)
        else:
            found = run_json(*arguments)
            assert (len(found["nodes"]), found["modularity"]) == (
                int(row["rows"]),
                pytest.approx(float(Fraction(row["modularity"]))),
            ), row["file"]


def test_published_values_are_reached(data, tmp_path):
    for row in rows(data / "graphs" / "targets.tsv"):
        if row["group"] != "race":
            goal = float(row["paper"]) - 5e-6 if row["paper"] else float(row["leiden"]) - 5e-7
            found = run_json(
                data / "graphs" / f"{row['graph']}.mtx",
                *row["flags"].split(),
                "--target",
                goal,
                "-o",
                tmp_path / "p.tsv",
            )
            assert found["modularity"] >= goal, row["graph"]


@pytest.mark.parametrize(
    "flags", ["--preset fast", "--time-limit 0", "--method sa --time-limit 0.05", "--method leiden"]
)
def test_an_independent_scorer_agrees(flags, data, tmp_path):
    graph, partition = data / "graphs" / "hep-th_weighted.mtx", tmp_path / "p.tsv"
    found = run_json(graph, *flags.split(), "-o", partition)
    checked = json.loads(
        subprocess.run(
            [sys.executable, data / "check-partition", graph, partition], capture_output=True, check=True
        ).stdout
    )
    assert (checked["modularity"], checked["disconnected"], checked["improvable"]) == (
        pytest.approx(found["modularity"], abs=1e-13),
        0,
        0,
    )


@pytest.mark.parametrize(
    ("graph", "flags", "least"),
    [
        ("dolphins", "--preset paper", 0.52851),
        ("dolphins", "--method optia --preset paper --runs 10", 0.52845),
        ("celegans", "--method optia", 0.452),
        ("pgp", "--method meanfield", 0.86),
        ("football", "--method meanfield", 0.60),
        ("football", "--method gibbs", 0.60),
        ("polbooks", "--method sa --preset paper --target 0.527235", 0.527235),
        ("email", "--method sa", 0.58015),
        ("karate", "--method spectral", 0.41875),
        ("karate", "--method sa-centroid --preset paper", 0.39),
    ],
)
def test_each_method_reaches_its_papers_level(graph, flags, least, data):
    assert run_json(data / "graphs" / f"{graph}.mtx", *flags.split())["modularity"] >= least


def test_mean_field_lifts_the_default_search_where_structure_is_weak(tmp_path):
    run("generate", "planted", "--size", 1000, "-p", 0.01, "-f", 0.4, "-o", tmp_path / "g.mtx")
    assert run_json(tmp_path / "g.mtx", "--method", "meanfield", "--preset", "paper")["modularity"] >= 0.2
    assert run_json(tmp_path / "g.mtx", "--target", 0.2)["stopped"] == "target"
