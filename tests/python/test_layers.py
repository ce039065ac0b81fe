import subprocess
import sys

from conftest import ROOT


def test_the_check_finds_an_include_that_points_the_wrong_way(tmp_path):
    for name, used in [("methods/a.cpp", "cpu"), ("search/b.cpp", "cpu"), ("search/c.cpp", "kernels")]:
        (tmp_path / "host" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "host" / name).write_text(f'#include "{used}/backend.hpp"\n')
    check = [sys.executable, ROOT / "tools" / "dev" / "check_layers.py", tmp_path]
    assert subprocess.run(check, capture_output=True, text=True).stderr.splitlines() == [
        "host/methods/a.cpp: methods may not use cpu",
        "host/search/b.cpp: search may not use cpu",
    ]
