"""Where results go: descriptors, pipes, and paths that lead to the same file."""

import gzip
import json
import os
import pty
import shutil
import signal
import subprocess
import time
from itertools import pairwise

import networkx as nx
import pytest
from conftest import KARATE, command, refused, run, run_json, within


@pytest.mark.parametrize("path", ["/dev/fd/1", "/dev/stdout", "/proc/self/fd/1", "/dev/stderr", "link"])
def test_a_descriptor_is_appended_to(path, tmp_path):
    (tmp_path / "link").symlink_to("/dev/fd/1")
    (tmp_path / "log").write_text("earlier\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run(command(KARATE, "-q", "-o", path), stdout=log, stderr=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "earlier\n" + run(KARATE).stdout


def test_no_path_to_the_input_is_written(tmp_path):
    graph = shutil.copy(KARATE, tmp_path / "graph")
    os.link(graph, tmp_path / "hard")
    with open(graph, "r+") as file:
        number = file.fileno()
        for path in [f"/dev/..{graph}", tmp_path / "hard", f"/dev/fd/{number}"]:
            assert "named twice" in refused(graph, "-o", path, status=2, pass_fds=[number])
        assert "named twice" in refused("-", "--trace", graph, status=2, stdin=file)
        assert subprocess.run(command(graph), stdout=file, stderr=subprocess.DEVNULL).returncode == 2
    assert graph.read_text() == KARATE.read_text()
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


@pytest.mark.parametrize(
    "flags",
    [
        "--previous p --report p",
        "--init p --trace p",
        "--init p --checkpoint p",
        "--fixed p -o p",
        "--init sweep --column partition_3 -o sweep",
        "--previous levels -o levels",
        "--previous notes -o notes",
        "--previous trusted -o trusted",
        "--init p.graphml -o p.graphml",
        "-o other.mtx",
        "--report other.mtx",
        "--trace other.mtx",
    ],
)
def test_no_file_is_lost_to_an_output(flags, tmp_path):
    run(KARATE, "-o", tmp_path / "p")
    run(KARATE, "-o", tmp_path / "p.graphml")
    run(KARATE, "--confidence", "-o", tmp_path / "trusted")
    run("sweep", KARATE, "-o", tmp_path / "sweep")
    run("hierarchy", KARATE, "--split-above", 8, "-o", tmp_path / "levels")
    (tmp_path / "notes").write_text("# Checked on Monday\n" + (tmp_path / "p").read_text())
    shutil.copy(KARATE, tmp_path / "other.mtx")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert flags.split()[-1] in refused(KARATE, *flags.split(), status=2, cwd=tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("flags", ["", "--confidence --roles", "hierarchy --split-above 8"])
@pytest.mark.parametrize("name", ["p.tsv", "p.csv"])
def test_a_partition_replaces_a_file_that_holds_no_more(flags, name, tmp_path):
    search = [*flags.split(), KARATE, "-o", tmp_path / name]
    run(*search)
    before = (tmp_path / name).read_text().splitlines()
    run(*search, "--previous", tmp_path / name)
    after = (tmp_path / name).read_text().splitlines()
    assert (after[0].removesuffix("status").rstrip(",\t"), len(after)) == (before[0], len(before))


@pytest.mark.parametrize(
    "flags", ["--confidence -o x.labels", "--roles -o x.clu", "--significance 9 -o x.tsv"]
)
def test_a_result_with_no_place_is_refused_or_in_the_json(flags, tmp_path):
    option = flags.split()[0]
    assert option in refused(KARATE, *flags.split(), status=2, cwd=tmp_path)
    assert not list(tmp_path.iterdir())
    found = json.loads(run(KARATE, *flags.split(), "--json", "-q", cwd=tmp_path).stdout)
    assert found["within_z" if option == "--roles" else option[2:]]


def test_a_stream_gets_the_alternatives():
    table = run(KARATE, "--alternatives", 3, "-o", "/dev/stdout").stdout
    assert table.startswith("node\tcommunity\talternative_2\talternative_3\n")


def test_an_extension_counts_in_any_case(tmp_path):
    run(KARATE, "-o", tmp_path / "x.CSV.GZ")
    assert gzip.decompress((tmp_path / "x.CSV.GZ").read_bytes()).startswith(b"node,community\n")
    assert "one partition" in refused("sweep", KARATE, "-o", tmp_path / "x.JSON", status=2)


@pytest.mark.parametrize("extension", ["xls", "XLSX", "gexf", "gml", "parquet", "tsv.xz"])
def test_a_format_that_is_not_written_is_refused(extension, tmp_path):
    assert ".graphml" in refused(KARATE, "-o", tmp_path / f"x.{extension}", status=2)
    assert not list(tmp_path.iterdir())


def write_chain(path, names):
    path.write_text(
        json.dumps({"links": [{"source": one, "target": other} for one, other in pairwise(names)]})
    )
    return path


def test_tsv_defuses_what_could_run(tmp_path):
    harmless = ["@bob", "-5", "+1.5e-3", "'quote", "a=b"]
    running = ["=HYPERLINK(A1)", "@SUM(A1)", "-2+3", "+cmd|x!A0", "'=x"]
    graph = write_chain(tmp_path / "g.json", harmless + running)
    found = run_json(graph, "-o", tmp_path / "p.tsv")
    names = [line.split("\t")[0] for line in (tmp_path / "p.tsv").read_text().splitlines()[1:]]
    assert names == harmless + [f"'{name}" for name in running]
    assert run_json("evaluate", graph, tmp_path / "p.tsv")["modularity"] == found["modularity"]


@pytest.mark.parametrize("names", [["'=x", "=x", "a", "b"], ["'=x", "c", "a", "b"]])
def test_tsv_that_was_never_defused_opens(names, tmp_path):
    (tmp_path / "p.tsv").write_text(
        "node\tcommunity\n" + "".join(f"{name}\t{place // 2}\n" for place, name in enumerate(names))
    )
    found = run_json("evaluate", write_chain(tmp_path / "g.json", names), tmp_path / "p.tsv")
    assert found["modularity"] == pytest.approx(1 / 6)


@pytest.mark.parametrize("flags", ["", "--json", "-o /dev/stdout"])
def test_a_terminal_gets_no_control_character_of_a_name(flags, tmp_path):
    graph = write_chain(tmp_path / "g.json", ["\x1b[2Ja", "\x9b2Jb", "c", "d"])
    screen, terminal = pty.openpty()
    subprocess.run(command(graph, *flags.split()), stdout=terminal, stderr=subprocess.DEVNULL, check=True)
    shown = os.read(screen, 1 << 16).decode()
    assert "2Ja" in shown and "\x1b" not in shown and "\x9b" not in shown
    (tmp_path / "pasted").write_text(shown.replace("\r\n", "\n"))
    assert run_json("evaluate", graph, tmp_path / "pasted")["modularity"] == pytest.approx(1 / 6)


@pytest.mark.parametrize("search", [[], ["sweep"], ["hierarchy", "--split-above", 8]])
def test_a_report_has_the_names_of_files_alone(search, tmp_path):
    run(KARATE, "-o", tmp_path / "start.tsv")
    run(
        *search,
        KARATE,
        f"--init={tmp_path}/start.tsv",
        f"-o{tmp_path}/p.tsv",
        "--report",
        tmp_path / "r.html",
    )
    page = (tmp_path / "r.html").read_text()
    assert "karate.mtx --init=start.tsv -op.tsv --report r.html" in page
    assert str(tmp_path) not in page and str(KARATE.parent) not in page


def test_graphml_takes_memory_by_its_values(tmp_path):
    keys = "".join(
        f'<key id="k{key}" for="node" attr.name="a{key}" attr.type="int"><default>0</default></key>'
        for key in range(900)
    )
    nodes = "".join(
        f'<node id="v{node}"><data key="k{node % 900}">{node}</data></node>' for node in range(50_000)
    )
    edges = "".join(f'<edge source="v{node}" target="v{node + 1}"/>' for node in range(0, 50_000, 2))
    (tmp_path / "g.graphml").write_text(f"<graphml>{keys}<graph>{nodes}{edges}</graph></graphml>")
    done = within(
        300, tmp_path / "g.graphml", "--method", "leiden", "--threads", 1, "-o", tmp_path / "p.graphml"
    )
    assert done.returncode == 0, done.stderr
    back = nx.read_graphml(tmp_path / "p.graphml")
    assert (back.nodes["v49999"]["a499"], back.graph["node_default"]["a7"]) == (49_999, 0)


def test_graphml_keeps_repeated_edges_and_ids(tmp_path):
    graph = nx.MultiGraph()
    graph.add_nodes_from((f"n{node}", {"label": name}) for node, name in enumerate("abcd"))
    for key, (one, other) in enumerate([(0, 1), (1, 0), (1, 2), (2, 3), (2, 3)]):
        graph.add_edge(f"n{one}", f"n{other}", f"e{key}", weight=key + 1.0, year=2000 + key)
    nx.write_graphml(graph, tmp_path / "g.graphml")
    found = run_json(tmp_path / "g.graphml", "-o", tmp_path / "p.graphml")
    back = nx.read_graphml(tmp_path / "p.graphml")
    assert dict(back.nodes(data="label")) == dict(graph.nodes(data="label"))
    assert sorted(back.edges(keys=True, data=True)) == sorted(graph.edges(keys=True, data=True))
    for source in ("g.graphml", "p.graphml"):
        assert (
            run_json("evaluate", tmp_path / source, tmp_path / "p.graphml")["modularity"]
            == found["modularity"]
        )
