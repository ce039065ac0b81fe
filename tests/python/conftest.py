import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("MODCSA_PROGRAM", ROOT / "build" / "modcsa-gpu"))
KARATE = ROOT / "examples" / "karate.mtx"
PLANTED = ROOT / "examples" / "planted.mtx"


def command(*arguments):
    return [str(PROGRAM), *map(str, arguments)]


def run(*arguments, status=0, **options):
    done = subprocess.run(command(*arguments), capture_output=True, text=True, timeout=300, **options)
    assert status in (None, done.returncode), done.stderr
    return done


def run_json(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def within_cpu_seconds(seconds, *arguments):
    """Past them the system kills the run, however busy the machine is."""
    done = subprocess.run(
        ["prlimit", f"--cpu={seconds}", *command(*arguments)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def within(megabytes, *arguments):
    limited = ["prlimit", f"--data={megabytes << 20}", *command(*arguments)]
    return subprocess.run(limited, capture_output=True, text=True, timeout=300)


def refused(*arguments, status=1, **options):
    """The one line of the error."""
    (line,) = run(*arguments, "--quiet", status=status, **options).stderr.splitlines()
    return line


@pytest.fixture(scope="session")
def hard_graph(tmp_path_factory):
    """Its partition depends on the seed, so equal results mean equal searches."""
    path = tmp_path_factory.mktemp("graphs") / "hard.mtx"
    run("generate", "lfr", "--nodes", 1200, "--degree", 5, "--max-degree", 30, "--mixing", 0.5, "-o", path)
    return path


@pytest.fixture(scope="session")
def data():
    if "MODCSA_DATA_DIR" not in os.environ:
        pytest.skip("MODCSA_DATA_DIR does not name the folder of public graphs")
    return Path(os.environ["MODCSA_DATA_DIR"])
