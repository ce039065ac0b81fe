import html
import re
import shutil
import subprocess

import pytest
from conftest import KARATE, run

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")


def open_report(tmp_path, *arguments, then=""):
    """The page after its script has run, which must have logged nothing."""
    page = tmp_path / "report.html"
    run(*arguments, "--report", page)
    assert not re.search(r"https?://", page.read_text())
    page.write_text(page.read_text() + f"<script>{then}</script>")
    browser = [
        "chromium",
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--enable-logging=stderr",
    ]
    browser += [
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        page.as_uri(),
    ]
    done = subprocess.run(browser, capture_output=True, text=True, timeout=120, check=True)
    assert "CONSOLE" not in done.stderr
    shown = re.sub(r"<script.*?</script>", "", done.stdout, flags=re.DOTALL)
    assert "NaN" not in shown
    return shown


def marks(page, plot, tag):
    return re.search(rf'<svg id="{plot}".*?</svg>', page, re.DOTALL)[0].count(f"<{tag} ")


def test_a_small_graph_is_drawn_whole_and_the_table_is_searchable(tmp_path):
    page = open_report(tmp_path, KARATE, then="search.value = '34'; search.dispatchEvent(new Event('input'))")
    assert (marks(page, "drawing", "circle"), marks(page, "drawing", "line")) == (34, 78)
    assert (marks(page, "densities", "rect"), marks(page, "sizes", "rect"), marks(page, "trace", "path")) == (
        16,
        4,
        1,
    )
    assert "0.419790" in page
    assert page.count("<tr hidden") == 3


def test_a_large_graph_is_drawn_as_communities(hard_graph, tmp_path):
    page = open_report(tmp_path, hard_graph, "--preset", "fast")
    assert "The graph of communities" in page
    assert marks(page, "drawing", "circle") == marks(page, "sizes", "rect") > 5


def test_names_stay_text(tmp_path):
    names = ["</script><b>bold", "<img src=x onerror=console.log(1)>", "<!--"]
    (tmp_path / "g.tsv").write_text(f"{names[2][1:]}\t{names[0]}\n{names[1]}\t{names[2]}\n")
    page = open_report(tmp_path, tmp_path / "g.tsv")
    assert all(html.escape(name) in page for name in names)
    assert "<img" not in page


def test_roles_the_null_model_and_changes_are_drawn_where_they_were_asked_for(tmp_path):
    assert open_report(tmp_path, KARATE).count('<section hidden="">') == 3
    (tmp_path / "old.tsv").write_text("".join(f"{node}\t{70 + (node > 33)}\n" for node in range(1, 35)))
    page = open_report(tmp_path, KARATE, "--roles", "--significance", 19, "--previous", tmp_path / "old.tsv")
    assert "<section hidden" not in page
    assert marks(page, "roles", "circle") == 34
    assert marks(page, "null", "rect") > 3
    assert "born: 2" in page and "split: 1" in page and "71: 34, 33" in page
