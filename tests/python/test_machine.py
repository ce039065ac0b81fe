"""Threads, forks, limits of time and memory, and the environment."""

import json
import multiprocessing
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import modcsa
import numpy as np
import pytest
from conftest import KARATE, command, run, run_json

RING = np.column_stack([np.arange(70_000), (np.arange(70_000) + 1) % 70_000])


def threads_under(**variables):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("OMP_")}
    return json.loads(run(KARATE, "--json", env=clean | variables).stdout)["threads"]


def test_the_usual_variables_set_the_threads():
    assert threads_under(OMP_PROC_BIND="true") == threads_under() == threads_under(OMP_NUM_THREADS="x")
    assert [threads_under(OMP_NUM_THREADS=value) for value in ("1", "3", "5,2")] == [1, 3, 5]


def test_one_thread_means_one_thread_from_the_start(tmp_path):
    np.savetxt(tmp_path / "g", RING, "%d")
    os.mkfifo(tmp_path / "pipe")
    arguments = command(tmp_path / "g", "--threads", 1, "--method", "leiden", "-o", tmp_path / "pipe")
    with subprocess.Popen(arguments, stderr=subprocess.PIPE) as process, (tmp_path / "pipe").open() as pipe:
        pipe.readline()  # The rest does not fit the pipe, so the process is still there.
        assert len(list(Path(f"/proc/{process.pid}/task").iterdir())) == 1
        pipe.read()


def split_ring():
    return modcsa.find_communities(RING, method="leiden", threads=2).membership


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_gets_the_same_answer():
    expected = split_ring()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(split_ring).get(60) == expected


def test_python_runs_on_while_the_search_does():
    """With no switching of threads, the helper can only run if the search lets go of the interpreter."""
    searching, answered = threading.Event(), []
    helper = threading.Thread(target=lambda: answered.append(searching.wait(60)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        helper.start()
        found = modcsa.find_communities(KARATE, time_limit=20, progress=lambda _: searching.set() or answered)
    finally:
        sys.setswitchinterval(interval)
    helper.join()
    assert found.stopped == "interrupted"


@pytest.mark.parametrize(
    ("answer", "stopped"), [(np.True_, "interrupted"), (1, "interrupted"), (0, "time-limit")]
)
def test_any_true_value_stops_the_search(answer, stopped):
    assert modcsa.find_communities(KARATE, time_limit=0.5, progress=lambda _: answer).stopped == stopped


def test_no_run_begins_after_the_time_limit(hard_graph):
    done = run(hard_graph, "--runs", 300, "--time-limit", 0, "--json")
    assert json.loads(done.stdout)["runs"]["count"] == 1
    assert "1 of the 300 runs" in done.stderr


def test_a_step_of_the_published_annealing_is_short_on_a_large_graph(tmp_path):
    np.savetxt(tmp_path / "g", RING, "%d")
    found = run_json(tmp_path / "g", "--method", "sa", "--preset", "paper", "--time-limit", 0)
    assert 0 < found["evaluations"] < 10_000


@pytest.mark.parametrize("flags", ["--preset thorough", "--preset paper", "--method optia", "--method gibbs"])
def test_a_time_limit_ends_a_search_that_would_go_on(flags):
    start = time.monotonic()
    assert run_json(KARATE, *flags.split(), "--time-limit", 0.3)["stopped"] == "time-limit"
    assert time.monotonic() - start >= 0.3


@pytest.mark.parametrize("flags", ["--bank 4096", "--method optia --population 4096 --clones 1024"])
def test_a_population_too_large_for_memory_is_refused(flags):
    header = "%%MatrixMarket matrix coordinate pattern symmetric\n100000 100000 1\n2 1\n"
    done = subprocess.run(
        ["prlimit", "--as=2000000000", *command("-", *flags.split())],
        input=header,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "GB of memory" in done.stderr) == (1, True)
