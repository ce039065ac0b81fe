"""Every name that a release gave users. tests/consumer does the same for C++."""

import inspect
import json
import re

import modcsa
import pytest
from conftest import KARATE, ROOT, run, run_json

RELEASES = [
    json.loads(path.read_text()) for path in sorted((ROOT / "tests" / "files").glob("release-*.json"))
]


def released(part):
    return [item for release in RELEASES for item in release[part].items()]


@pytest.mark.parametrize(("command", "flags"), released("flags"))
def test_flags(command, flags):
    listed = re.findall(
        r"^  (-[-\w,]+)", run(*command.split(), "--help-all").stdout.split("\n\n\n")[0], re.MULTILINE
    )
    assert set(flags.split()) <= set(",".join(listed).split(","))


@pytest.mark.parametrize(("command", "keys"), released("json"))
def test_json_keys(command, keys, tmp_path):
    files = {"GRAPH": KARATE, "PARTITION": tmp_path / "p.tsv"}
    run(KARATE, "-o", files["PARTITION"])
    found = run_json(*(files.get(word, word) for word in command.split()))
    for key in keys.split():
        value = found
        for part in key.split("."):
            value = value[0] if isinstance(value, list) else value
            assert part in value, key
            value = value[part]


def test_the_columns_of_the_trace(tmp_path):
    run(KARATE, "--trace", tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text().startswith("seconds,generation,evaluations,modularity")


@pytest.mark.parametrize(("name", "members"), released("python"))
def test_python_names(name, members):
    thing = getattr(modcsa, name)
    if members:
        arguments = inspect.signature(thing).parameters if callable(thing) else ()
        assert set(members.split()) <= {*arguments, *dir(thing)}
