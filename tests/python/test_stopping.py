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
from conftest import command, run, run_json, within

NODES = 6000
# It tells a run that hangs from one that ends, on any machine.
PATIENCE = 60
MAIN_HELP, *COMMAND_HELPS = run("--help-all").stdout.split("\n\n\n")
METHODS = re.findall(r"^ +([\w-]+): ", MAIN_HELP.split("--method NAME")[1].split("\n  --")[0], re.M)
CONSTRAINTS = re.findall(r"^  (--[\w-]+)", MAIN_HELP.split("Constraints:")[1].split("\n\n")[0], re.M)
COMMANDS = [re.search(r"Usage: \S+ (\w+)", text)[1] for text in COMMAND_HELPS if "  --time-limit" in text]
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


def cpu_seconds(*arguments):
    """Past them the system kills the run, however busy the machine is."""
    return subprocess.run(["prlimit", "--cpu=20", *command(*arguments)], capture_output=True, text=True)


@pytest.mark.parametrize(
    "flags", ["--method louvain", "--method leiden --preset paper", "--method leiden --max-size 50"]
)
def test_a_path_of_rising_weights_is_not_quadratic(flags, tmp_path):
    (tmp_path / "g.txt").write_text("".join(f"{node} {node + 1} {node}\n" for node in range(1, 200_000)))
    done = cpu_seconds(tmp_path / "g.txt", *flags.split(), "--threads", 1, "--json")
    assert done.returncode == 0, done.stderr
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
