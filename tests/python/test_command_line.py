import csv
import gzip
import json
import os
import pty
import signal
import subprocess
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from conftest import KARATE, PLANTED, command, refused, run, run_json

TRIANGLES = "1 2{0}\n1 3{0}\n2 3{0}\n4 5{0}\n4 6{0}\n5 6{0}\n"
BRIDGE = TRIANGLES.format("") + "3 4\n"
ARCS = "1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n3 4\n"


@pytest.mark.parametrize(
    ("text", "flags", "optimum"),
    [
        (BRIDGE, "", "5/14"),
        (BRIDGE, "--resolution 2", "-1/7"),
        (TRIANGLES.format(" 2") + "3 4 1\n", "", "11/26"),
        (TRIANGLES.format(" 2") + "3 4 1\n", "--unweighted", "5/14"),
        (BRIDGE + "1 1\n", "", "47/128"),
        (BRIDGE + "3 4\n" * 4, "", "5/14"),
        (BRIDGE + "3 4\n" * 4, "--repeats sum", "20/121"),
        (TRIANGLES.format(" 1") + "3 4 1\n1 6 0\n", "", "5/14"),
        (TRIANGLES.format(" 0.1") + "3 4 0.1\n", "", "5/14"),
        (ARCS, "", "5/14"),
        (ARCS, "--directed", "18/49"),
    ],
)
def test_small_graphs_reach_their_optimum(text, flags, optimum):
    found = json.loads(run("-", "--json", *flags.split(), input=text).stdout)
    assert found["modularity"] == pytest.approx(float(Fraction(optimum)), abs=1e-14)


def test_the_table_is_in_input_order_with_communities_by_falling_size():
    done = run("-", input="x 9\n" + BRIDGE)
    assert done.stdout == "node\tcommunity\nx\t2\n9\t2\n1\t0\n2\t0\n3\t0\n4\t1\n5\t1\n6\t1\n"
    assert "8 nodes, 8 edges" in done.stderr
    assert run("-", "--quiet", input=BRIDGE).stderr == ""


def test_json_has_the_promised_keys(tmp_path):
    found = run_json(KARATE, "--threads", 2, "--objective", "cpm", "--resolution", 0.1, "--runs", 2)
    assert (
        found["graph"].items()
        >= {"nodes": 34, "edges": 78, "self_loops": 0, "weighted": False, "directed": False}.items()
    )
    assert (
        found.items()
        >= {
            "method": "csa",
            "preset": "default",
            "seed": 1,
            "device": "cpu",
            "threads": 2,
            "stopped": "converged",
        }.items()
    )
    assert {
        "modularity",
        "quality",
        "communities",
        "evaluations",
        "nodes",
        "membership",
        "runs",
    } <= found.keys()
    assert {"read", "search", "to_best"} <= found["seconds"].keys()
    assert "membership" not in run_json(KARATE, "-o", tmp_path / "p.tsv")


def test_one_answer_on_any_number_of_threads(hard_graph):
    outputs = {run(hard_graph, "--threads", threads).stdout for threads in (1, 2, 5)}
    assert len(outputs) == 1
    assert run(hard_graph, "--seed", 2).stdout not in outputs


def test_an_unusable_gpu_gives_one_warning_or_an_error():
    hidden = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
    done = run(KARATE, "--device", 0, "--quiet", env=hidden)
    assert done.stdout == run(KARATE, "--device", "cpu").stdout
    assert len(done.stderr.splitlines()) == 1
    assert "warning: GPU 0 is not used" in done.stderr
    assert "no GPU can be used" in refused(KARATE, "--require-gpu", env=hidden)
    assert "cannot be tested" in run("selftest", status=1, env=hidden).stderr
    assert run("devices", env=hidden).stdout.startswith("no usable GPU: ")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--method lieden", "louvain, leiden"),
        ("--preset best", "fast, default, thorough, paper"),
        ("--sead 3", "--seed"),
        ("--seed -1", "whole number"),
        ("--threads 0", "whole number"),
        ("--resolution nan", "resolution"),
        ("--device gpu", "auto, cpu"),
        ("--states 4", "another method"),
        ("--format gdf", "graphml"),
        ("other.mtx", "one argument too many"),
    ],
)
def test_wrong_usage(arguments, cause):
    assert cause in refused(KARATE, *arguments.split(), status=2)


def test_failures_of_input_and_output(tmp_path):
    assert "No such file" in refused(tmp_path / "absent.mtx")
    assert "directory" in refused(tmp_path)
    assert "cannot write" in refused(KARATE, "--time-limit", 1000, "-o", tmp_path / "absent" / "p.tsv")
    assert "No space left" in refused(KARATE, "-o", "/dev/full")
    graph = tmp_path / "g.txt"
    graph.write_text(BRIDGE)
    assert "named twice" in refused(graph, "-o", graph, status=2)
    assert graph.read_text() == BRIDGE


def test_a_closed_pipe_is_an_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command(KARATE, "--quiet"), stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "Broken pipe" in done.stderr


def test_a_failed_write_keeps_the_old_file_and_the_result(tmp_path):
    output = tmp_path / "p.tsv"
    output.write_text("old")
    done = subprocess.run(
        ["prlimit", "--fsize=20", *command(KARATE, "-o", output)], capture_output=True, text=True
    )
    assert done.returncode == 1
    assert done.stdout == run(KARATE).stdout
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_job_too_large_for_memory_says_so():
    text = "%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2\n"
    done = subprocess.run(
        ["prlimit", "--as=2000000000", *command("-")], input=text, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "needs about 57.60 GB" in done.stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_still_writes_the_partition(number, hard_graph, tmp_path):
    terminal, attached = pty.openpty()
    arguments = command(hard_graph, "--time-limit", 1000, "-o", tmp_path / "p.tsv", "--json")
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=attached) as process:
        os.close(attached)
        shown = b""
        while b"generation" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(number)
        found = json.loads(process.communicate(timeout=60)[0])
    os.close(terminal)
    assert (process.returncode, found["stopped"]) == (128 + number, "interrupted")
    evaluated = run_json("evaluate", hard_graph, tmp_path / "p.tsv")
    assert evaluated["modularity"] == pytest.approx(found["modularity"], abs=1e-14)
    assert evaluated["disconnected"] == 0


def test_trace_alternatives_confidence_and_gzip(tmp_path):
    zipped = tmp_path / "g.gz"
    zipped.write_bytes(gzip.compress(KARATE.read_bytes()[:99]) + gzip.compress(KARATE.read_bytes()[99:]))
    found = run_json(
        zipped, "-o", tmp_path / "p.csv", "--trace", tmp_path / "t.csv", "--alternatives", 3, "--confidence"
    )
    assert found["modularity"] == pytest.approx(0.4197896, abs=1e-7)
    trace = [
        float(row["modularity"]) for row in csv.DictReader((tmp_path / "t.csv").read_text().splitlines())
    ]
    assert trace == sorted(trace)
    assert trace[-1] == pytest.approx(found["modularity"])
    assert (tmp_path / "p.csv").read_text().startswith("node,community,confidence\n")
    alternatives = json.loads((tmp_path / "p.alternatives.json").read_text())["alternatives"]
    assert len({tuple(entry["membership"]) for entry in alternatives}) == 3
    run(KARATE, "--init", tmp_path / "p.csv", "--method", "louvain", "-o", tmp_path / "q.clu.gz")
    assert run_json("compare", tmp_path / "p.csv", tmp_path / "q.clu.gz") == {
        "version": run("--version").stdout.split()[1],
        "notices": [],
        "nodes": 34,
        "vi": 0,
        "nmi": 1,
        "ari": 1,
    }


def test_evaluate_gives_sizes_connectedness_and_densities(tmp_path):
    (tmp_path / "p.txt").write_text("1 a\n2 a\n3 b\n4 b\n5 a\n6 a\n")
    found = json.loads(run("evaluate", "-", tmp_path / "p.txt", "--json", input=BRIDGE).stdout)
    assert (found["labels"], found["sizes"], found["disconnected"]) == (["a", "b"], [4, 2], 1)
    assert found["block_densities"] == [[2 / 6, 4 / 8], [4 / 8, 1]]


def read_generated(tmp_path, *arguments):
    text = run("generate", *arguments, "--partition", tmp_path / "truth.labels").stdout
    return nx.parse_edgelist(text.splitlines()[2:], nodetype=int), [
        None,
        *(tmp_path / "truth.labels").read_text().split(),
    ]


def test_a_block_model_has_its_probabilities(tmp_path):
    graph, truth = read_generated(
        tmp_path, "planted", "--sizes", "300,200", "--probabilities", "0.2,0.05,0.05,1"
    )
    counts = Counter(truth[u] + truth[v] if u < v else truth[v] + truth[u] for u, v in graph.edges)
    assert counts == {
        "00": pytest.approx(0.2 * 44850, rel=0.04),
        "01": pytest.approx(3000, rel=0.07),
        "11": 19900,
    }


def test_lfr_has_its_degrees_sizes_and_mixing(tmp_path):
    graph, truth = read_generated(tmp_path, "lfr", "--nodes", 5000)
    assert 2 * graph.size() / 5000 == pytest.approx(20, rel=0.05)
    assert max(degree for _, degree in graph.degree) <= 50
    assert all(20 <= size <= 101 for size in Counter(truth[1:]).values())
    assert sum(truth[u] != truth[v] for u, v in graph.edges) / graph.size() == pytest.approx(0.3, abs=0.02)


def test_low_confidence_marks_misplaced_nodes(tmp_path):
    run("generate", "planted", "-f", 0.25, "-o", tmp_path / "g.mtx")
    found = run_json(tmp_path / "g.mtx", "--confidence", "--preset", "fast")
    labels = found["membership"]
    homes = [Counter(labels[start : start + 100]).most_common(1)[0][0] for start in range(0, 500, 100)]
    misplaced = [
        labels[node] != homes[node // 100] for node in sorted(range(500), key=found["confidence"].__getitem__)
    ]
    assert sum(misplaced[:100]) > sum(misplaced) / 2


def test_the_generated_example_is_what_its_recipe_gives():
    assert (
        run("generate", "planted", "--groups", 6, "--size", 50, "-p", 0.16, "-f", 0.04).stdout
        == PLANTED.read_text()
    )


def test_benchmark_times_the_cpu_alone_where_there_is_no_gpu():
    hidden = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
    found = json.loads(run("benchmark", KARATE, "--json", env=hidden).stdout)
    assert found["gpu"] is None
    assert found["gpu_not_measured"]
    assert {"V-cycle", "quench", "walk", "mean field", "whole search"} < {
        row["name"] for row in found["rows"]
    }
    assert all(row["cpu"]["seconds"] > 0 and row["gpu"] is row["equal"] is None for row in found["rows"])
    assert "whole search" in run("benchmark", KARATE, "--device", "cpu", "--preset", "fast").stdout
    assert "No GPU was measured" in found["verdict"]
    assert "cannot be used" in refused("benchmark", KARATE, "--device", 0, env=hidden)


def test_a_bare_benchmark_makes_its_own_graphs():
    found = run_json("benchmark", "--device", "cpu", "--time-limit", 0)
    assert [row["name"] for row in found["rows"]] == ["Leiden run", "whole search"]
    assert 20_000 < found["rows"][0]["edges"] < 30_000
    assert run("benchmark", "--device", "cpu", "--time-limit", 0).stdout.endswith(found["verdict"] + "\n")
