"""Partitions that other programs, or earlier versions of the graph, gave."""

import networkx as nx
import pytest
from conftest import KARATE, refused, run, run_json

CLUB = nx.karate_club_graph()
SIDES = {str(node + 1): int(club == "Officer") for node, club in CLUB.nodes(data="club")}


def write(path, labels):
    path.write_text("node,community\n" + "".join(f"{node},{label}\n" for node, label in labels.items()))
    return path


def modularity(labels):
    groups = nx.utils.groups({int(node) - 1: label for node, label in labels.items()})
    return nx.community.modularity(CLUB, groups.values(), weight=None)


def test_init_and_compare_count_the_nodes_that_differ(tmp_path):
    earlier = write(tmp_path / "earlier.csv", {**dict(list(SIDES.items())[3:]), "gone": 0, "left": 1})
    done = run(KARATE, "--init", earlier)
    assert "3 " in done.stderr.split("notice:")[1] and "2 " in done.stderr.split("notice:")[1]
    found = run_json("compare", earlier, write(tmp_path / "now.csv", SIDES))
    assert (found["nodes"], found["vi"]) == (31, 0)


def test_under_half_in_common_is_the_wrong_file(tmp_path):
    few = write(tmp_path / "few.csv", dict(list(SIDES.items())[:16]))
    assert "another graph" in refused(KARATE, "--init", few)
    assert "another graph" in refused("compare", few, write(tmp_path / "now.csv", SIDES))


def test_a_table_of_several_partitions_needs_a_column(tmp_path):
    table = tmp_path / "sweep.tsv"
    run("sweep", KARATE, "-o", table)
    names, *rows = (line.split("\t") for line in table.read_text().splitlines())
    for arguments in (["evaluate", KARATE, table], ["compare", table, table], [KARATE, "--init", table]):
        assert "--column" in refused(*arguments)
    chosen = run_json("evaluate", KARATE, table, "--column", names[4])
    assert chosen["modularity"] == pytest.approx(modularity({row[0]: row[4] for row in rows}))
    assert run_json("compare", table, table, "--column", names[4], "--column", names[9])["vi"] > 0


@pytest.mark.parametrize("mark", ["NaN", "n/a", "-1", "NA", ""])
def test_a_mark_of_no_label_is_no_community(mark, tmp_path):
    path = write(tmp_path / "p.csv", SIDES | {"1": mark, "34": mark})
    assert "label" in run("evaluate", KARATE, path).stderr
    assert run_json("evaluate", KARATE, path)["modularity"] == pytest.approx(
        modularity(SIDES | {"1": 2, "34": 3})
    )


@pytest.mark.parametrize("extension", ["tsv", "csv", "json"])
def test_names_with_control_characters_come_back(extension, tmp_path):
    graph, partition = tmp_path / "g.json", tmp_path / f"p.{extension}"
    graph.write_text(
        r'{"links": [{"source": "a\rb", "target": "c\u0000d"}, {"source": "a\nb", "target": "e"}]}'
    )
    run(graph, "-o", partition)
    assert run_json("evaluate", graph, partition)["modularity"] == 0.5


@pytest.mark.parametrize("extension", ["gexf", "gml", "xlsx", "parquet"])
def test_an_extension_that_is_not_written_is_pointed_out(extension, tmp_path):
    notice = run(KARATE, "-o", tmp_path / f"x.{extension}").stderr.split("notice:")[1]
    assert "TSV" in notice and ".graphml" in notice
