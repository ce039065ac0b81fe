"""tools/dev/on-card, with a script in the place of a GPU."""

import json
import subprocess
import sys

import pytest
from conftest import PROGRAM, ROOT

STAND_IN = """#!/bin/bash
trap '' TERM
if [[ $1 == selftest ]]; then printf 'first\\tok\\nsecond\\t'; {selftest}; exit; fi
[[ $* == *'--device 0'* ]] || exec {program} "$@"
all=$*
{program} ${{all/--device 0/--device cpu}} | sed 's/"device":"cpu"/"device":"0"/; {spoil}'
"""


@pytest.mark.parametrize(
    ("selftest", "spoil", "named"),
    [
        ("echo ok", "", None),
        ("echo 'FAILED: it differs'; false", "", "second: it differs"),
        ("sleep 600", "", "second: no end"),
        ("echo ok", '/louvain/s/"membership":\\[/&7/', "--method louvain: the membership differs"),
        ("echo ok", '/louvain/s/"device":"0"/"device":"cpu"/', "--method louvain: it left the GPU"),
    ],
)
def test_a_fault_is_named(selftest, spoil, named, tmp_path):
    script = STAND_IN.format(selftest=selftest, spoil=spoil, program=PROGRAM)
    (tmp_path / "gpu").write_text(script)
    (tmp_path / "gpu").chmod(0o755)
    limits = (
        ["--seconds", "2", "--parts", "selftest"]
        if "sleep" in selftest
        else ["--parts", "selftest", "searches"]
    )
    command = [sys.executable, ROOT / "tools" / "dev" / "on-card", "gpu", "--nodes", "60", *limits]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=400)
    assert done.returncode == (0 if named is None else 1), done.stdout + done.stderr
    assert (named or "passed") in done.stdout
    assert json.loads((tmp_path / "on-card.json").read_text())["passed"] == (named is None)
