"""Runs the examples of the README and the docs. tests/r/documented.R runs those in R."""

import os
import re
import runpy
import shlex
import shutil
import subprocess

import anndata
import matplotlib
import modcsa
import networkx as nx
import numpy as np
import pytest
import scanpy
from conftest import KARATE, PROGRAM, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def commands(page):
    """Those of the program, without mpirun, and with a short time limit in the place of a long one."""
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        if found := re.match(r"(?:mpirun .*? |build/|dist/)?modcsa-gpu (.*)|tools/run (.*)", line):
            text = re.sub(r"--time-limit \d+", "--time-limit 0.1", found[1] or found[2])
            words = shlex.split(re.sub(r"\$\w+", "2", text), comments=True)
            yield words + ["--time-limit", "0.1"] * (words[0] == "benchmark" and "--time-limit" not in words)


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Those that the pages speak of."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    for name in ("net.mtx", "football.mtx"):
        shutil.copy(KARATE, name)
    edges = nx.to_pandas_edgelist(nx.karate_club_graph()).rename(columns={"weight": "amount"})
    for name in ("edges.csv", "monday.csv", "tuesday.csv", "today.csv"):
        edges.to_csv(name, index=False)
    run("today.csv", "-o", "yesterday.tsv")


@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page))], ids=lambda page: page.name)
def test_the_commands(page, files):
    for words in commands(page):
        done = run(*words, status=None)
        needs_gpu = words[0] == "selftest" or (words[0] == "benchmark" and "--device" in words)
        assert done.returncode == 0 or (needs_gpu and "cannot be" in done.stderr), (words, done.stderr)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_the_outputs(page, files):
    """Three dots stand for what depends on the machine."""
    for block in blocks(page, "python"):
        if "to_csv" in block:
            exec(block, {})
    for example in "".join(blocks(page, "console")).split("$ modcsa-gpu ")[1:]:
        words, _, shown = example.partition("\n")
        done = run(*shlex.split(words))
        printed = re.sub(
            r"(?m)^[0-9.]+ s  .*\n", "", done.stderr + done.stdout
        )  # Progress, on a slow machine.
        assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed), printed


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_the_python(page, files):
    matplotlib.use("Agg")
    graph = nx.relabel_nodes(nx.karate_club_graph(), {0: "Ann", 33: "Bob"})
    values = np.random.default_rng(1).random((34, 6))
    adata = anndata.AnnData(
        values,
        obsp={"connectivities": nx.to_scipy_sparse_array(graph, dtype=float)},
        obsm={"X_umap": values[:, :2]},
    )
    names = {"modcsa": modcsa, "networkx": nx, "scanpy": scanpy, "adata": adata}
    names |= {"graph": graph, "first": graph, "second": graph, "monday": modcsa.find_communities(graph)}
    names |= {"correlations": np.corrcoef(values) - np.eye(34), "table": values}
    for block in blocks(page, "python"):
        exec(block, names)


def test_the_options_that_the_reference_names_exist():
    page = (ROOT / "docs" / "command-line.md").read_text()
    assert set(re.findall(r"`(--[a-z-]+)", page)) <= set(re.findall(r"--[a-z-]+", run("--help-all").stdout))


def test_the_lists_of_options_are_those_of_the_program():
    for path, text in runpy.run_path(ROOT / "tools" / "dev" / "reference.py")["pages"]().items():
        assert path.read_text() == text, "run tools/dev/reference.py"


def test_the_cpp_and_its_cmake(files, tmp_path):
    page = ROOT / "docs" / "libraries.md"
    includes, _, body = blocks(page, "cpp")[0].partition("\n\n")
    (tmp_path / "main.cpp").write_text(f"{includes}\nint main() {{\n{body}}}\n")
    head = "cmake_minimum_required(VERSION 3.25)\nproject(app CXX)\nadd_executable(app main.cpp)\n"
    (tmp_path / "CMakeLists.txt").write_text(head + blocks(page, "cmake")[0])
    for words in (["--install", PROGRAM.parent, "--prefix", "prefix"], ["-B", "build"], ["--build", "build"]):
        subprocess.run(
            ["cmake", *words], check=True, env=os.environ | {"CMAKE_PREFIX_PATH": str(tmp_path / "prefix")}
        )
    subprocess.run(["build/app"], check=True)
    assert (tmp_path / "parts.tsv").read_text() == run(KARATE, "--seed", 3).stdout
