"""Ordinary files that are easy to misread."""

import io
import json
import os
import zipfile

import modcsa
import numpy as np
import pytest
from conftest import refused, run, run_json, within

LINKS = [{"source": "a", "target": "b", "weight": 2}, {"source": "b", "target": "c", "weight": 3}]
RING = "".join(f"{node},{(node + step) % 9}\n" for node in range(9) for step in (1, 2))


@pytest.fixture
def saved(tmp_path):
    def save(contents, name="g.txt"):
        (tmp_path / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return tmp_path / name

    return save


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return packed.getvalue()


def workbook(rows):
    """From rows of {column: the cell's XML or its text}."""

    sheet = ""
    for number, row in enumerate(rows, 1):
        sheet += "<row>"
        for column, value in row.items():
            inner = value if value.startswith("<") else f"<v>{value}</v>"
            sheet += f'<c r="{column}{number}" t="str">{inner}</c>'
        sheet += "</row>"
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="s" r:id="1"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": '<r><Relationship Id="1" Target="s.xml"/></r>',
            "xl/s.xml": f"<worksheet><sheetData>{sheet}</sheetData></worksheet>",
        }
    )


@pytest.mark.parametrize(
    ("one", "other"), [("Jos\u00e9", "Jose\u0301"), ("ACME", "\uff21\uff23\uff2d\uff25"), ("Inc", "Inc.")]
)
def test_two_spellings_of_a_name_get_a_notice(one, other, saved):
    assert other in run(saved(f"source,target\n{one},b\nb,{other}\n")).stderr.split("notice:")[1]


def test_a_null_weight_is_an_empty_cell(saved):
    assert "weight" in refused(saved(json.dumps({"links": [*LINKS, LINKS[0] | {"weight": None}]})))


@pytest.mark.parametrize("frame", ["# exported\n{}", "// exported\n{}", "```json\n{}\n```\n"])
def test_json_is_read_within_a_frame(frame, saved):
    assert run_json(saved(frame.format(json.dumps({"links": LINKS}))))["graph"]["total_weight"] == 5


def test_a_null_end_is_no_node(saved):
    assert (
        "null"
        in refused(saved(json.dumps({"links": [*LINKS, {"source": "a", "target": None}]}))).split(": ")[-1]
    )


@pytest.mark.parametrize("twin", ["A", " a", "a."])
def test_two_spellings_get_their_notice_in_any_format(twin, saved):
    assert "two nodes" in run(saved(json.dumps({"links": [*LINKS, {"source": twin, "target": "c"}]}))).stderr


def test_json_lines(saved):
    assert run_json(saved("\n".join(map(json.dumps, LINKS))))["graph"]["total_weight"] == 5


def test_a_diagonal_of_ones_gets_a_notice(tmp_path):
    matrix = np.abs(np.corrcoef(np.random.default_rng(1).random((12, 9))))
    np.savetxt(tmp_path / "m.csv", matrix, delimiter=",")
    assert "diagonal" in run(tmp_path / "m.csv").stderr
    with pytest.warns(modcsa.Notice, match="diagonal"):
        modcsa.find_communities(matrix)


def test_members_with_accents_in_any_locale(saved):
    archive = saved(zipped({"r\u00e9seau.csv": RING, "\u00e9t\u00e9.csv": "a,b\n"}), "g.zip")
    done = run(archive, "--member", "r\u00e9seau.csv", "--json", env=os.environ | {"LC_ALL": "C"})
    assert json.loads(done.stdout)["graph"]["edges"] == 18


def test_a_formula_that_gives_nothing_is_an_empty_cell(saved):
    rows = [{"A": "source", "B": "target"}, {"A": "a", "B": "b"}, {"A": "c", "B": '<f>IF(1,"")</f><v/>'}]
    assert run_json(saved(workbook(rows), "g.xlsx"))["nodes"] == ["a", "b", "c"]


def test_columns_far_apart_cost_nothing(saved):
    rows = [
        {"A": "source", "XFD": "target"},
        *({"A": f"n{row}", "XFD": f"n{row + 1}"} for row in range(30_000)),
    ]
    done = within(300, saved(workbook(rows), "g.xlsx"), "--method", "leiden", "--threads", 1)
    assert "30000 edges" in done.stderr


def test_large_ids_in_an_array_stay_apart(tmp_path):
    ids = [2**53 + step for step in range(4)]
    np.save(tmp_path / "g.npy", np.array([ids[0:2], ids[1:3], ids[2:4]]))
    assert run_json(tmp_path / "g.npy")["nodes"] == list(map(str, ids))


@pytest.mark.parametrize(
    "text",
    [
        f"id,label\n0,Ann\n1,Bo\n\nsource,target\n{RING}",
        f"source,target\n{RING}\nid,label\n0,Ann\n1,Bo\n",
        f"Nodes\nid,name\n0,Ann\n1,Bo\nEdges\nfrom,to\n{RING}",
        "id,label\n" + "".join(f"{node},name{node}\n" for node in range(40)) + f"source,target\n{RING}",
        f"i,j\n{RING[:36]}i,j\n{RING[36:]}",
        f"{RING}-1,-1\n",
        f"{RING}-1,-1\n".replace(",", " "),
    ],
)
def test_what_is_no_edge_never_becomes_one(text, saved):
    done = run(saved(text), "--json", status=None)
    if done.returncode == 0:
        assert sorted(json.loads(done.stdout)["nodes"]) == list("012345678")
    else:
        assert "second table" in done.stderr


def test_weights_in_an_adjacency_list_are_no_nodes(saved):
    assert "weight" in refused(saved("a b 0.5 c 1.5\nb c 2.5\nc d 0.5 a 1.5\n", "g.adjlist"))
