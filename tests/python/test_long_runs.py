"""Checkpoints and MPI."""

import csv
import json
import random
import re
import shutil
import subprocess
import time
import zlib

import igraph
import pytest
from conftest import KARATE, PLANTED, PROGRAM, ROOT, command, refused, run, run_json

SEARCHES = [
    "",
    "--preset paper --bank 8 --trials 10",
    "--method optia --evaluations 600",
    "--runs 3 --preset fast",
]
needs_mpi = pytest.mark.skipif(
    not PROGRAM.with_name("modcsa-gpu-mpi").exists() or not shutil.which("mpirun"), reason="built without MPI"
)


def mpirun(ranks, *arguments):
    return launch(ranks, *command(*arguments, "--threads", 1))


def launch(ranks, *program):
    launcher = [
        "mpirun",
        "--allow-run-as-root",
        "--oversubscribe",
        "-n",
        str(ranks),
        "--mca",
        "btl",
        "self,tcp",
    ]
    launcher += ["--mca", "btl_tcp_if_include", "lo", "--mca", "oob_tcp_if_include", "lo"]
    return subprocess.run([*launcher, *map(str, program)], capture_output=True, text=True, timeout=200)


def outcome(text):
    found = json.loads(text)
    return found["membership"], found["evaluations"], found.get("runs")


def kill_after_a_save(arguments, checkpoint, delay):
    """False if the run ended first."""
    before = checkpoint.read_bytes() if checkpoint.exists() else b""
    with subprocess.Popen(
        command(*arguments), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and (not checkpoint.exists() or checkpoint.read_bytes() == before):
            time.sleep(0.001)
        time.sleep(delay)
        process.kill()
    assert process.returncode in (0, -9)
    return process.returncode != 0


@pytest.mark.parametrize(("flags", "kills"), [("--bank 8 --runs 6", 50), *((flags, 3) for flags in SEARCHES)])
def test_a_killed_run_ends_as_an_unbroken_one(flags, kills, hard_graph, tmp_path):
    search, checkpoint = [hard_graph, *flags.split(), "--json"], tmp_path / "c"
    expected = outcome(run(*search).stdout)
    draws = random.Random(1)
    for _ in range(10 * kills):
        arguments = [*search, "--checkpoint", checkpoint, "--threads", draws.choice([1, 2, 3])]
        if not kill_after_a_save(arguments, checkpoint, draws.uniform(0, 0.02)):
            assert outcome(run(*arguments).stdout) == expected
            checkpoint.unlink()
        elif (kills := kills - 1) == 0:
            break
    assert kills == 0
    resumed = run(*search, "--checkpoint", checkpoint)
    assert "resumed" in resumed.stderr
    assert outcome(resumed.stdout) == expected


def resumed_at(done):
    """The run and the generation."""
    generation, number = re.search(r"resumed at generation (\d+) of run (\d+)", done.stderr).groups()
    return int(number), int(generation)


def test_a_run_cut_short_by_the_clock_resumes(hard_graph, tmp_path):
    run(hard_graph, "--checkpoint", tmp_path / "c", "--time-limit", 0.02)
    done = run(hard_graph, "--checkpoint", tmp_path / "c")
    assert resumed_at(done) > (1, 0)
    assert done.stdout == run(hard_graph).stdout


def test_several_runs_cut_short_by_the_clock_resume(hard_graph, tmp_path):
    search = [hard_graph, "--runs", 3, "--preset", "fast", "--json"]
    for limit in (0, 0.002, 0.002):
        run(*search, "--checkpoint", tmp_path / "c", "--time-limit", limit)
    done = run(*search, "--checkpoint", tmp_path / "c")
    assert resumed_at(done) > (1, 0)
    assert outcome(done.stdout) == outcome(run(*search).stdout)


def test_a_foreign_or_damaged_checkpoint_is_refused_and_left_alone(tmp_path):
    checkpoint = tmp_path / "c"
    run(KARATE, "--checkpoint", checkpoint)
    good = checkpoint.read_bytes()
    newer = good[:18] + b"\x63" + good[19:-8]
    cases = [
        (good, [PLANTED], "another graph"),
        (good, [KARATE, "--directed"], "another graph"),
        (good, [KARATE, "--seed", 2], "other options (--method csa --preset default --seed 1"),
        (good[:-30], [KARATE], "damaged"),
        (good[:200] + bytes([good[200] ^ 1]) + good[201:], [KARATE], "damaged"),
        (newer + b"%08x" % zlib.crc32(newer), [KARATE], "format version 99"),
        (b"my notes", [KARATE], "not a checkpoint"),
    ]
    for contents, arguments, cause in cases:
        checkpoint.write_bytes(contents)
        assert cause in refused(*arguments, "--checkpoint", checkpoint)
        assert checkpoint.read_bytes() == contents


def test_a_full_disk_leaves_the_previous_checkpoint(hard_graph, tmp_path):
    checkpoint = tmp_path / "c"
    run(hard_graph, "--checkpoint", checkpoint, "--time-limit", 0)
    before, expected = checkpoint.read_bytes(), run(hard_graph).stdout
    cramped = ["prlimit", "--fsize=100", *command(hard_graph, "--checkpoint", checkpoint)]
    done = subprocess.run(cramped, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr.count("warning")) == (0, expected, 1)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
    assert run(hard_graph, "--checkpoint", checkpoint).stdout == expected


@pytest.mark.parametrize(
    ("name", "flags"), [("csa", ""), ("paper", "--preset paper --bank 5"), ("optia", "--method optia")]
)
def test_version_1_checkpoints_still_open(name, flags, tmp_path):
    checkpoint = shutil.copy(ROOT / "tests" / "files" / f"karate-{name}-v1.checkpoint", tmp_path)
    done = run(KARATE, *flags.split(), "--checkpoint", checkpoint, "--json")
    assert "resumed at generation" in done.stderr
    assert json.loads(done.stdout)["modularity"] == pytest.approx(0.4197896, abs=1e-7)


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_a_checkpoint_from_mid_search_keeps_what_it_held(version, tmp_path):
    graph = tmp_path / "saved.mtx"
    run("generate", "lfr", "--nodes", 1200, "--degree", 5, "--max-degree", 30, "--mixing", 0.35, "-o", graph)
    held = json.loads((ROOT / "tests" / "files" / f"hard-csa-v{version}.json").read_text())
    checkpoint = shutil.copy(ROOT / "tests" / "files" / f"hard-csa-v{version}.checkpoint", tmp_path)
    search = [graph, "--runs", 2, "--checkpoint", checkpoint]
    for limit in (["--time-limit", 0], []):
        found = run_json(*search, *limit)["runs"]["values"]
        assert found[0] == held[0]
        assert found[1] >= held[1]


def test_the_trace_names_the_operator_behind_each_gain(hard_graph, tmp_path):
    run(hard_graph, "--trace", tmp_path / "t.csv")
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    documented = set(re.findall(r"^\| `([a-z ]+)` \|", (ROOT / "docs" / "methods.md").read_text(), re.M))
    assert {"fresh", "recombine"} < {row["operator"] for row in rows} <= documented | {"polish"}


def test_a_number_of_colonies_is_a_budget_that_repeats(hard_graph):
    found = [run_json(hard_graph, "--colonies", count) for count in (1, 3, 4, 8)]
    work = [result["evaluations"] for result in found]
    assert work[0] < work[1] == work[2] < work[3]
    assert run_json(hard_graph, "--colonies", 8, "--threads", 7)["membership"] == found[3]["membership"]


def test_one_bank_beats_a_long_run_of_leiden_on_a_sparse_random_graph(tmp_path):
    random.seed(1)
    graph = igraph.Graph.K_Regular(20_000, 3)
    graph.write_edgelist(str(tmp_path / "cubic.txt"))
    found = run_json(tmp_path / "cubic.txt", "--colonies", 1)
    assert found["modularity"] > graph.community_leiden("modularity", n_iterations=60).modularity


def test_the_default_search_is_the_same_on_many_threads(hard_graph):
    found = [outcome(run(hard_graph, "--threads", threads, "--json").stdout) for threads in (1, 2, 16)]
    assert found[0] == found[1] == found[2]


@needs_mpi
@pytest.mark.parametrize(
    ("flags", "sizes"),
    [
        ("", (3,)),
        ("--preset fast --bank 6", (1, 2, 4)),
        ("--runs 3 --preset fast", (2, 4)),
        ("--method gibbs --steps 20 --runs 2", (2, 3)),
    ],
)
def test_ranks_give_the_partition_of_one_process(flags, sizes, hard_graph):
    search = [hard_graph, *flags.split(), "--json"]
    for ranks in sizes:
        done = mpirun(ranks, *search)
        assert done.returncode == 0, done.stderr
        assert outcome(done.stdout) == outcome(run(*search).stdout)
        assert json.loads(done.stdout).get("mpi", {"ranks": 1})["ranks"] == ranks


@needs_mpi
def test_ranks_share_layers_signs_and_constraints(tmp_path):
    draws = random.Random(1)
    rows = [
        f"{draws.randrange(60)} {draws.randrange(60)} {draws.choice([1, 2, -1])} {draws.randrange(3)}\n"
        for _ in range(400)
    ]
    (tmp_path / "g.txt").write_text("source target weight layer\n" + "".join(rows))
    (tmp_path / "fixed.txt").write_text("1 a\n2 a\n3 b\n")
    search = [
        tmp_path / "g.txt",
        "--layer",
        "layer",
        "--coupling",
        1,
        "--negatives",
        "signed",
        "--colonies",
        2,
    ]
    search += ["--fixed", tmp_path / "fixed.txt", "--max-communities", 4]
    assert mpirun(2, *search).stdout == run(*search).stdout


@needs_mpi
def test_a_checkpoint_moves_between_numbers_of_ranks(hard_graph, tmp_path):
    search = [hard_graph, "--checkpoint", tmp_path / "c", "--json"]
    assert json.loads(mpirun(3, *search, "--time-limit", 0.05).stdout)["stopped"] == "time-limit"
    done = mpirun(2, *search)
    assert resumed_at(done) > (1, 0)
    assert json.loads(done.stdout)["membership"] == run_json(hard_graph)["membership"]


@needs_mpi
def test_an_error_on_one_rank_ends_the_job(tmp_path):
    done = mpirun(3, tmp_path / "absent.mtx")
    assert done.returncode == 1
    assert done.stderr.count("absent.mtx: cannot open it") == 1


@needs_mpi
@pytest.mark.parametrize("script", ['exec "$0" "$1" {}', '"$0" "$1" {}; "$0" "$1" {}'])
def test_unrelated_jobs_under_one_mpirun_stay_apart(script, tmp_path):
    flags = f"--seed $OMPI_COMM_WORLD_RANK --json > {tmp_path}/$OMPI_COMM_WORLD_RANK"
    done = launch(2, "sh", "-c", script.replace("{}", flags), PROGRAM, KARATE)
    assert done.returncode == 0, done.stderr
    for rank in (0, 1):
        found = json.loads((tmp_path / str(rank)).read_text())
        assert (found["seed"], "mpi" in found) == (rank, False)


def test_the_ordinary_program_needs_neither_mpi_nor_cuda_libraries():
    libraries = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout
    assert "libc.so" in libraries
    assert not any(name in libraries for name in ("libmpi", "libcuda", "libcusparse"))
