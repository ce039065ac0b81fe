"""Where results go: descriptors, pipes, and paths that lead to the same file."""

import os
import shutil
import signal
import subprocess
import time

import networkx as nx
import pytest
from conftest import KARATE, command, refused, run, run_json


@pytest.mark.parametrize("path", ["/dev/fd/1", "/dev/stdout", "/proc/self/fd/1", "/dev/stderr", "link"])
def test_a_descriptor_is_appended_to(path, tmp_path):
    (tmp_path / "link").symlink_to("/dev/fd/1")
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run(command(KARATE, "-q", "-o", path), stdout=log, stderr=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "earlier\n" + run(KARATE).stdout


def test_no_path_to_the_input_is_written(tmp_path):
    graph = shutil.copy(KARATE, tmp_path)
    os.link(graph, tmp_path / "hard")
    with open(graph, "r+") as file:
        number = file.fileno()
        for path in [f"/dev/..{graph}", tmp_path / "hard", f"/dev/fd/{number}"]:
            assert "named twice" in refused(graph, "-o", path, status=2, pass_fds=[number])
        assert "named twice" in refused("-", "--trace", graph, status=2, stdin=file)
        assert subprocess.run(command(graph), stdout=file, stderr=subprocess.DEVNULL).returncode == 2
    assert (tmp_path / KARATE.name).read_text() == KARATE.read_text()
    twice = ["-o", tmp_path / "g", "--partition", f"{tmp_path}/./g"]
    assert run("generate", "planted", *twice, status=2).stderr.count("named twice") == 1


@pytest.mark.parametrize("opened", [False, True])
def test_a_signal_ends_the_wait_for_a_pipe(opened, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK) if opened else None
    (tmp_path / "g").write_text("".join(f"{node} {node + 1}\n" for node in range(1, 40000, 2)))
    arguments = command(tmp_path / "g", "--method", "leiden", "-o", tmp_path / "pipe")
    with (tmp_path / "out").open("w") as out:
        process = subprocess.Popen(arguments, stdout=out, stderr=subprocess.PIPE)
    try:
        process.stderr.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGTERM)
        assert process.wait(30) == 128 + signal.SIGTERM
    finally:
        process.kill()
        if reader is not None:
            os.close(reader)
    assert len((tmp_path / "out").read_text().splitlines()) == 40001


def test_graphml_says_when_it_changes_a_name(tmp_path):
    done = run("-", "-q", "-o", tmp_path / "p.graphml", input="a\x01,b\nb,a\x02\n")
    assert "control characters" in done.stderr
    assert list(nx.read_graphml(tmp_path / "p.graphml")) == ["a\u2401", "b", "a\u2402"]


def test_no_output_option_changes_another_output(hard_graph):
    search = [hard_graph, "--preset", "fast"]
    both = run_json(*search, "--confidence", "--alternatives", 12)
    assert both["confidence"] == run_json(*search, "--confidence")["confidence"]
    assert both["alternatives"] == run_json(*search, "--alternatives", 12)["alternatives"]
