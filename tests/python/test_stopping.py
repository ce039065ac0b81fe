"""A run always ends with an answer. The methods, commands and constraints come from the program's help."""

import collections
import csv
import json
import random
import re
import signal
import subprocess
import time

import pytest
from conftest import command, run, run_json, within, within_cpu_seconds

NODES = 6000
# It tells a run that hangs from one that ends, on any machine.
PATIENCE = 60
MAIN_HELP, *COMMAND_HELPS = run("--help-all").stdout.split("\n\n\n")
METHODS = re.findall(r"^ +([\w-]+): ", MAIN_HELP.split("--method NAME")[1].split("\n  --")[0], re.M)
CONSTRAINTS = re.findall(r"^  (--[\w-]+)", MAIN_HELP.split("Constraints:")[1].split("\n\n")[0], re.M)
NAMES = [re.search(r"Usage: \S+ (\w+)", text)[1] for text in COMMAND_HELPS if "  -o," in text]
COMMANDS = [name for name in dict.fromkeys(NAMES) if "  --method" in run(name, "--help-all").stdout]
# So tight that a search which knows nothing of them comes nowhere near.
LIMITS = {"--max-size": 3, "--max-communities": NODES // 3 + 1}
VALUES = {**LIMITS, "--min-size": NODES // 5}
ARGUMENTS = {"hierarchy": ["--split-above", 2]}
ALL_LIMITS = [word for pair in LIMITS.items() for word in pair]
SEARCHES = [
    *(
        ["--method", method, "--preset", preset, "--runs", 10_000]
        for method in METHODS
        for preset in ("thorough", "paper")
    ),
    *(
        [name, *ARGUMENTS.get(name, []), "--preset", "thorough", *limits]
        for name in COMMANDS
        for limits in ([], ALL_LIMITS)
    ),
    *([flag, VALUES.get(flag, "FILE"), "--preset", "thorough", "--runs", 100] for flag in CONSTRAINTS),
    [*ALL_LIMITS, "--runs", 10_000],
    ["--significance", 10_000],
    ["--communities", 2000, "--preset", "thorough"],
    ["--method", "leiden", "--runs", 10_000, "--confidence", "--alternatives", 3],
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stopping")
    run("generate", "lfr", "--nodes", NODES, "--mixing", 0.6, "-o", folder / "g.mtx")
    (folder / "FILE").write_text("node\tcommunity\n1\ta\n2\ta\n3\tb\n")
    return folder


def partitions_in(path):
    rows = list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))
    if "level" in rows[0]:
        return [{row["node"]: row["cluster"] for row in rows if row["level"] == "0"}]
    return [
        {row["node"]: row[name] for row in rows} for name in rows[0] if name not in ("node", "confidence")
    ]


def test_the_help_gives_the_tables():
    assert {"csa", "leiden", "sweep", "hierarchy", "--fixed", *LIMITS} <= {*METHODS, *COMMANDS, *CONSTRAINTS}


@pytest.mark.parametrize("how", ["limit", "signal"])
@pytest.mark.parametrize("search", SEARCHES, ids=lambda search: " ".join(map(str, search)))
def test_a_stopped_run_gives_a_valid_answer(search, how, folder, tmp_path):
    limit = 0 if how == "limit" else 3600
    arguments = command(*search, "g.mtx", "--time-limit", limit, "--json", "-o", tmp_path / "p.tsv")
    with subprocess.Popen(
        arguments, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            if how == "signal":
                assert "edges" in process.stderr.readline()
                time.sleep(0.05)
                process.send_signal(signal.SIGTERM)
            output, errors = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert process.returncode == (0 if how == "limit" else 143), errors
    assert json.loads(output)["stopped"] == ("time-limit" if how == "limit" else "interrupted")
    for labels in partitions_in(tmp_path / "p.tsv"):
        sizes = collections.Counter(labels.values())
        assert len(labels) == NODES
        assert "--max-size" not in search or max(sizes.values()) <= LIMITS["--max-size"]
        assert "--min-size" not in search or min(sizes.values()) >= VALUES["--min-size"]
        assert "--max-communities" not in search or len(sizes) <= LIMITS["--max-communities"]
        assert "--fixed" not in search or labels["1"] == labels["2"] != labels["3"]


def test_no_search_of_a_hierarchy_begins_after_the_deadline(folder):
    found = run_json("hierarchy", folder / "g.mtx", "--split-above", 2, "--time-limit", 0)
    assert {cluster["level"] for cluster in found["clusters"]} == {0}


@pytest.mark.parametrize(
    "flags", ["--method louvain", "--method leiden --preset paper", "--method leiden --max-size 50"]
)
def test_a_path_of_rising_weights_is_not_quadratic(flags, tmp_path):
    (tmp_path / "g.txt").write_text("".join(f"{node} {node + 1} {node}\n" for node in range(1, 200_000)))
    done = within_cpu_seconds(20, tmp_path / "g.txt", *flags.split(), "--threads", 1, "--json")
    assert json.loads(done.stdout)["modularity"] > 0.95


def test_a_copy_costs_nothing_for_the_layers_that_it_is_not_in(tmp_path):
    draws = random.Random(1)
    rows = (
        f"{draws.randrange(30)} {draws.randrange(30)} {layer}\n" for layer in range(1000) for _ in range(60)
    )
    (tmp_path / "g.txt").write_text("source target layer\n" + "".join(rows))
    done = within(
        400,
        tmp_path / "g.txt",
        "--layer",
        "layer",
        "--coupling",
        1,
        "--ordered",
        "--preset",
        "fast",
        "--threads",
        1,
    )
    assert done.returncode == 0, done.stderr


def test_a_job_too_large_for_all_threads_takes_fewer(tmp_path):
    run("generate", "lfr", "--nodes", 100_000, "-o", tmp_path / "g.mtx")
    search = [tmp_path / "g.mtx", "--preset", "fast"]
    done = within(400, *search, "--threads", 16)
    assert done.returncode == 0, done.stderr
    assert "at once" in done.stderr
    assert done.stdout == run(*search).stdout


def test_a_hub_among_full_communities_is_not_quadratic(tmp_path):
    rows = [f"0 {node}\n" for node in range(1, 50_001)] + [
        f"{node} {node + 1}\n" for node in range(1, 50_000, 2)
    ]
    (tmp_path / "g.txt").write_text("".join(rows))
    done = within(600, tmp_path / "g.txt", "--min-size", 10, "--max-size", 12, "--method", "leiden", "--json")
    assert done.returncode == 0, done.stderr
    assert set(collections.Counter(json.loads(done.stdout)["membership"]).values()) <= {10, 11, 12}


def test_the_matching_of_ids_is_not_quadratic(tmp_path):
    """Each triangle meets three old communities, and each of those three triangles, so all can be matched."""
    nodes = list(range(300_000))
    (tmp_path / "g.txt").write_text("".join(f"{node} {node - node % 3 + (node + 1) % 3}\n" for node in nodes))
    random.Random(1).shuffle(nodes)
    (tmp_path / "old.tsv").write_text(
        "node\tcommunity\n" + "".join(f"{node}\t{place // 3}\n" for place, node in enumerate(nodes))
    )
    search = [
        tmp_path / "g.txt",
        "--method",
        "leiden",
        "--move-cost",
        0,
        "--previous",
        tmp_path / "old.tsv",
        "--json",
    ]
    changes = json.loads(within_cpu_seconds(10, *search).stdout)["changes"]
    assert changes["moved"] <= 200_000 and changes["born"] < 10


def test_a_name_of_many_no_break_spaces_is_not_quadratic(tmp_path):
    (tmp_path / "g.csv").write_text("source,target\na,b\nb,x" + "\u00a0" * 2_000_000 + "y\n")
    assert len(json.loads(within_cpu_seconds(10, tmp_path / "g.csv", "--json").stdout)["nodes"]) == 3


@pytest.mark.parametrize(("before", "status"), [(signal.SIG_DFL, 129), (signal.SIG_IGN, 0)])
def test_a_hangup_gives_an_answer_unless_it_is_ignored(before, status, folder, tmp_path):
    arguments = command(folder / "g.mtx", "--time-limit", 3600 if status else 1, "-o", tmp_path / "p.tsv")
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGHUP, before)
    ) as process:
        process.stderr.readline()
        time.sleep(0.2)
        process.send_signal(signal.SIGHUP)
        assert process.wait(PATIENCE) == status
    assert len(partitions_in(tmp_path / "p.tsv")[0]) == NODES


def test_a_confidence_from_no_sample_has_no_value(tmp_path):
    run("generate", "lfr", "--nodes", 30_000, "-o", tmp_path / "g.mtx")
    search = [tmp_path / "g.mtx", "--confidence", "--time-limit", 0, "--threads", 1, "--runs", 1]
    # Only a time limit whose grace is over leaves no sample, and a stopped process lets that pass.
    arguments = command(*search, "--json", "--report", tmp_path / "r.html")
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        time.sleep(0.6)
        process.send_signal(signal.SIGCONT)
        output, errors = process.communicate(timeout=PATIENCE)
    assert "time for 0 of" in errors
    assert set(json.loads(output)["confidence"]) == {None}
    assert '"confidence":' not in (tmp_path / "r.html").read_text()


def test_a_cluster_that_was_not_tried_is_unfinished(folder):
    search = ["hierarchy", folder / "g.mtx", "--split-above", 150]
    clusters = run_json(*search, "--time-limit", 0)["clusters"]
    assert [one["unfinished"] for one in clusters] == [one["size"] > 150 for one in clusters]
    rows = list(csv.DictReader(run(*search, "--time-limit", 0).stdout.splitlines(), delimiter="\t"))
    assert "true" in {row["unfinished"] for row in rows}
    assert not any(one["unfinished"] for one in run_json(*search, "--preset", "fast")["clusters"])
