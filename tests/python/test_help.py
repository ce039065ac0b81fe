"""What the command line says to someone who is finding their way."""

import os
import pty
import re
import subprocess
from pathlib import Path

import modcsa
import pytest
from conftest import KARATE, PLANTED, ROOT, command, run


def test_the_help_fits_a_screen_and_a_half():
    lines = run("--help").stdout.splitlines()
    assert len(lines) <= 42
    assert max(map(len, lines)) <= 80
    assert "--colonies" in run("--help-all").stdout


@pytest.mark.parametrize(
    ("arguments", "likely"),
    [
        ([KARATE, "--resoluton", 2], "--resolution"),
        ([KARATE, "--method", "lieden"], "leiden"),
        (["swep", KARATE], "sweep"),
        (["evaluate", KARATE, KARATE, "--jsno"], "--json"),
        ([ROOT / "examples" / "ties.csv", "--layer", "yaer"], "year"),
    ],
)
def test_a_slip_gets_the_likely_word(arguments, likely):
    assert re.search(f"did you mean '?{likely}", run(*arguments, status=None).stderr)


def test_a_long_table_is_cut_on_a_terminal_alone(tmp_path):
    screen, terminal = pty.openpty()
    search = command(PLANTED, "--preset", "fast")
    subprocess.run(
        search,
        stdout=terminal,
        stderr=terminal,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        check=True,
        timeout=100,
    )
    shown = os.read(screen, 1 << 16).decode()
    whole = run(PLANTED, "--preset", "fast").stdout
    assert shown.count("\n") < 40 < whole.count("\n")
    assert Path(re.search(rf"{tmp_path}\S*\w", shown)[0]).read_text() == whole


def test_the_summary_names_a_resolution_other_than_one():
    assert "at resolution 0.1" in run(KARATE, "--resolution", 0.1).stderr


def test_there_is_one_version():
    assert modcsa.__version__ in run("--version").stdout.split()
    assert f'"{modcsa.__version__}"' in (ROOT / "include" / "modcsa" / "version.hpp").read_text()
