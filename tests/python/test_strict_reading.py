"""A table gives its graph or a question, and never another graph."""

import gzip
import io
import os
import random
import struct
import warnings

import modcsa
import networkx as nx
import pandas as pd
import pytest
from conftest import KARATE, refused, run_json

TRIANGLES = "a b\nb c\nc a\nd e\ne f\nf d\nc d\n"


ODDITIES = ["title", "footer", "total", "missing", "id", "note", "date", "between", "unit", "gap", "again"]
HEADERS = [
    ["source", "target", "weight"],
    ["From", "To", "Weight"],
    ["node1", "node2", "value"],
    ["payer", "payee", "weight"],
    ["Gene A", "Gene B", "Weight"],
]


def random_table(draw):
    """The graph, its rows below a header or none, and whether the table is an ordinary one."""
    graph = nx.gnm_random_graph(draw.randint(8, 30), draw.randint(20, 28), seed=draw)
    name = draw.choice(["{}", "10{}", "n{}", "Gene{}x", "Zo\u00eb{}", "Al Ng{}"]).format
    weigh = draw.choice([lambda: draw.randint(1, 9), lambda: draw.randint(1, 99) / 4])
    edges = [(name(a), name(b), weigh()) for a, b in graph.edges]
    edges = [(b, a, w) if draw.random() < 0.5 else (a, b, w) for a, b, w in draw.sample(edges, len(edges))]
    header = draw.choice([None, None, *HEADERS])
    rows = [[a, b, str(w)] for a, b, w in edges]
    oddities = {kind for kind in ODDITIES if draw.random() < 0.12}
    if "unit" in oddities and header:
        rows = [[a, b, f"{w} km"] for a, b, w in rows]
    if "missing" in oddities:
        rows.insert(draw.randrange(1, len(rows)), [rows[0][0], draw.choice(["NA", "NULL", "NaN"]), "1"])
    if "total" in oddities:
        rows.append(["Total", draw.choice(["", "all"]), str(sum(w for *_, w in edges))])
    columns = {
        "note": (3, "note", lambda _: draw.choice(["x", "yz"])),
        "date": (3, "date", lambda _: f"2020-01-{draw.randint(10, 28)}"),
        "between": (1, "kind", lambda _: draw.choice(["likes", "knows"])),
        "id": (0, "id", str),
    }
    for kind, (place, title, cell) in columns.items():
        if kind in oddities:
            rows = [[*row[:place], cell(index), *row[place:]] for index, row in enumerate(rows, 1)]
            header = header and [*header[:place], title, *header[place:]]
    if "gap" in oddities:
        rows.insert(draw.randrange(len(rows)), [])
    if "again" in oddities and header:
        rows.insert(draw.randrange(1, len(rows)), header)
    if "footer" in oddities:
        rows.append([draw.choice(["Source: the survey", "END"])])
    title = [["Contacts"]] if "title" in oddities and header else []
    return edges, title + ([header] if header else []) + rows, oddities <= {"gap"}


def test_random_tables_in_random_dialects(tmp_path):
    path, wrong = tmp_path / "g.txt", []
    for seed in range(int(os.environ.get("MODCSA_RANDOM_TABLES", 1500))):
        draw = random.Random(seed)
        edges, rows, ordinary = random_table(draw)
        separator, end = draw.choice(",;\t "), draw.choice(["\n", "\r\n"])
        always = draw.random() < 0.2
        cells = [
            [f'"{cell}"' if always or not cell or separator in cell else cell for cell in row] for row in rows
        ]
        text = "".join(separator.join(row) + end for row in cells)
        data = text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16"]))
        path.write_bytes(gzip.compress(data) if draw.random() < 0.1 else data)
        graph = nx.Graph((a, b, {"weight": w}) for a, b, w in edges)
        try:
            with warnings.catch_warnings(action="ignore"):
                found = modcsa.find_communities(path, method="louvain")
        except modcsa.Error as question:
            wrong += [(seed, text[:80], str(question))] * ordinary
            continue
        parts = found.communities
        if found.membership.keys() != set(graph) or found.modularity != pytest.approx(
            nx.community.modularity(graph, parts)
        ):
            wrong.append((seed, text[:80], text[-40:]))
    assert not wrong, "\n".join(map(str, wrong))


def test_a_question_is_in_the_callers_language(tmp_path):
    text = ",a,b,c\na,9,1,2\nb,1,7,3\nc,2,3,8\n"
    (tmp_path / "g.csv").write_text(text)
    assert "--loops keep" in refused(tmp_path / "g.csv")
    frame = pd.read_csv(io.StringIO(text), index_col=0)
    with pytest.raises(modcsa.Error, match='loops="keep"'):
        modcsa.find_communities(frame)
    loops = [
        run_json(tmp_path / "g.csv", "--loops", rule)["graph"]["self_loops"] for rule in ("keep", "drop")
    ]
    assert loops == [3, 0]


def test_text_and_names_are_read_alike_in_every_file(tmp_path):
    (tmp_path / "g.csv").write_bytes("source,target\nJos\u00e9 M,b\nb,c\n".encode("cp1252"))
    (tmp_path / "p.csv").write_bytes("node,community\nJos\u00e9\u00a0M,0\nb,0\nc,1\n".encode("cp1252"))
    assert "--encoding" in refused(tmp_path / "g.csv")
    found = run_json("evaluate", tmp_path / "g.csv", tmp_path / "p.csv", "--encoding", "windows-1252")
    assert found["modularity"] == pytest.approx(-1 / 8)
    (tmp_path / "g.json").write_text(
        '[{"source": "a\\u00a0b", "target": "c"}, {"source": "a b", "target": "d"}]'
    )
    assert run_json(tmp_path / "g.json")["nodes"] == ["a b", "c", "d"]


def test_a_partition_of_one_community_a_line(tmp_path):
    (tmp_path / "g.txt").write_text(TRIANGLES)
    (tmp_path / "p.txt").write_text("a\tb\tc\nd\te\tf\n")
    assert run_json("evaluate", tmp_path / "g.txt", tmp_path / "p.txt")["modularity"] == pytest.approx(5 / 14)


def test_a_hierarchy_as_a_partition(tmp_path):
    found = run_json("hierarchy", KARATE, "--split-above", 6, "-o", tmp_path / "h.tsv")
    final = sorted(cluster["size"] for cluster in found["clusters"] if cluster["is_final"])
    assert sorted(run_json("evaluate", KARATE, tmp_path / "h.tsv")["sizes"]) == final
    top = run_json("evaluate", KARATE, tmp_path / "h.tsv", "--column", 0)
    assert top["modularity"] == pytest.approx(0.419790, abs=1e-6)


def test_a_zstd_file_that_begins_with_a_skippable_frame(tmp_path):
    text = TRIANGLES.encode()
    block = struct.pack("<I", len(text) << 3 | 1)[:3] + text  # The last, and stored as it is.
    frame = b"\x28\xb5\x2f\xfd\x20" + bytes([len(text)]) + block
    (tmp_path / "g.zst").write_bytes(struct.pack("<III", 0x184D2A50, 4, len(frame)) + frame)
    assert run_json(tmp_path / "g.zst")["graph"]["edges"] == 7


def test_a_nested_graph_has_its_own_direction(tmp_path):
    inner = (
        '<node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/><edge source="b" target="c"/>'
    )
    (tmp_path / "g.graphml").write_text(
        f'<graphml><graph edgedefault="undirected"><node id="n"><graph edgedefault="directed">{inner}'
        "</graph></node></graph></graphml>"
    )
    assert run_json(tmp_path / "g.graphml", "--directed")["graph"]["edges"] == 2


def test_a_negative_number_in_a_pajek_list_is_its_size(tmp_path):
    (tmp_path / "g.net").write_text("*Vertices 3\n*Arcslist\n1 -2 3\n")
    assert run_json(tmp_path / "g.net")["graph"]["edges"] == 2


def test_xgmml_is_named(tmp_path):
    (tmp_path / "g.xml").write_text(
        '<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML"><node id="1"/></graph>'
    )
    message = refused(tmp_path / "g.xml")
    assert "XGMML" in message and "GraphML" in message


def test_relations_add_up_only_where_none_could_be_the_network(tmp_path):
    lines = "".join(f'*Edges :{line} "line {line}"\n{line} {line + 1}\n' for line in range(1, 6))
    (tmp_path / "g.net").write_text("*Vertices 6\n" + lines)
    assert run_json(tmp_path / "g.net")["graph"]["edges"] == 5
    (tmp_path / "g.net").write_text("*Vertices 6\n" + lines + '*Edges :6 "dislikes"\n1 6\n2 4\n')
    assert "--member" in refused(tmp_path / "g.net")
    assert [
        run_json(tmp_path / "g.net", "--member", name)["graph"]["edges"] for name in ("dislikes", "all")
    ] == [2, 7]
