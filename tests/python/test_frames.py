"""Data frames, Arrow and Parquet go through the rules that a file does, and come out as frames and pages."""

import csv
import pickle
import shlex
import warnings

import modcsa
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pytest
import scipy.sparse
from conftest import KARATE, refused

KARATE_BEST = pytest.approx(0.4197896)


def karate():
    return nx.Graph(nx.karate_club_graph().edges)


def quickly(graph, **options):
    return modcsa.find_communities(graph, method="louvain", **options)


def test_a_column_of_row_numbers_is_no_end(tmp_path):
    frame = pd.DataFrame(
        [(100 + row, *edge, 5.5) for row, edge in enumerate(karate().edges)],
        columns=["id", "payer", "payee", "amount"],
    )
    frame.to_csv(tmp_path / "g.csv", index=False)
    assert "--source 2 --destination 3" in refused(tmp_path / "g.csv")
    with pytest.raises(modcsa.Error, match="source=2 destination=3"):
        quickly(frame)
    assert (
        modcsa.find_communities(frame, source=2, destination="payee", weight="amount").modularity
        == KARATE_BEST
    )


@pytest.mark.parametrize("name", [int, "member {}".format])
def test_a_labelled_square_is_aligned_by_its_labels(name, tmp_path):
    graph = nx.relabel_nodes(karate(), name)
    square = nx.to_pandas_adjacency(graph)
    square.to_csv(tmp_path / "m.csv")
    square.iloc[::-1].to_parquet(tmp_path / "m.parquet")
    edges = nx.to_pandas_edgelist(graph.to_directed())
    expected = modcsa.find_communities(graph)
    for frame in (
        square.iloc[:, ::-1],
        pd.read_csv(tmp_path / "m.csv", index_col=0).sample(frac=1, random_state=1),
        pd.crosstab(edges["source"], edges["target"]),
        tmp_path / "m.parquet",
    ):
        found = modcsa.find_communities(frame)
        assert found.membership.keys() == set(graph)
        assert modcsa.compare(found, expected).vi == 0


def test_rows_and_columns_that_differ_are_asked_about():
    edges = nx.to_pandas_edgelist(karate())
    one_way = pd.crosstab(edges["source"], edges["target"])
    with pytest.raises(modcsa.Error, match='format="matrix"'):
        quickly(one_way)
    with pytest.warns(modcsa.Notice):
        assert modcsa.find_communities(one_way, format="matrix").modularity == KARATE_BEST
    visits = pd.DataFrame(np.eye(4, 5) + np.eye(4, 5, 1), list("abcd"), list("vwxyz"))
    with pytest.warns(modcsa.Notice, match="bipartite"):
        assert quickly(visits).membership.keys() == set("abcdvwxyz")


@pytest.mark.parametrize("rows", [300, 30_000])
@pytest.mark.parametrize("name", [int, lambda node: 2**40 - node, "n{}".format])
@pytest.mark.filterwarnings("ignore::modcsa.Notice")
def test_every_kind_of_table_gives_the_files_partition(rows, name, tmp_path):
    draws = np.random.default_rng(1)
    ends = [[name(int(node)) for node in draws.integers(rows // 4, size=rows)] for _ in range(2)]
    frame = pd.DataFrame(
        {
            "year": draws.integers(3, size=rows),
            "to": ends[0],
            "from": ends[1],
            "count": draws.integers(1, 9, rows) / 4,
        }
    )
    frame.to_csv(tmp_path / "g.csv", index=False)
    frame.to_parquet(tmp_path / "g.parquet", row_group_size=rows // 3)
    pyarrow.feather.write_feather(frame, tmp_path / "g.arrow")
    categories = frame.astype({"to": "category", "from": "category"})
    for options in ({"weight": "count"}, {"layer": "year", "directed": True}):
        expected = quickly(tmp_path / "g.csv", **options).membership
        for table in (
            frame,
            categories,
            pa.table(categories).to_reader(),
            tmp_path / "g.parquet",
            tmp_path / "g.arrow",
        ):
            found = quickly(table, **options).membership
            assert [(str(node), label) for node, label in found.items()] == list(expected.items())
            assert type(next(iter(found))) is type(name(1))
    assert 'modcsa.find_communities("' in refused(tmp_path / "g.parquet")
    frame.loc[rows - 1, "from"] = None
    with pytest.raises(modcsa.Error, match=f"row {rows - 1}: "):
        quickly(frame)


def test_frames_as_layers():
    edges = nx.to_pandas_edgelist(karate())
    assert modcsa.find_communities([edges, edges]).modularity == KARATE_BEST
    start = modcsa.find_communities(edges).membership
    assert quickly([edges, edges], coupling=1, init=start).modularity > 0.41


def test_a_frame_of_nominations_is_asked_about_as_its_file_is():
    lists = {1: [2, 3, 4], 2: [3, 4], 3: [4], 4: [5], 5: [6, 7, 8], 6: [7, 8], 7: [8], 8: []}
    frame = pd.DataFrame([[node, *rest] for node, rest in lists.items()], columns=["id", "f1", "f2", "f3"])
    with pytest.raises(modcsa.Error, match='format="adjlist"'):
        quickly(frame)
    assert quickly(frame, format="adjlist", header=True).communities == [{1, 2, 3, 4}, {5, 6, 7, 8}]


@pytest.mark.parametrize("last", ["ñ", "", "x" * 300])
@pytest.mark.parametrize("nodes", [500, 10**6])
def test_a_long_table_of_names_is_read_as_its_file_is(nodes, last, tmp_path):
    ends = np.random.default_rng(1).integers(nodes, size=(30_000, 2))
    frame = pd.DataFrame(np.char.add("n", ends.astype(str)), columns=["source", "target"])
    frame.loc[len(frame)] = ["n1", last]
    frame.to_csv(tmp_path / "edges.csv", index=False)
    frame.to_parquet(tmp_path / "edges.parquet", row_group_size=7000)
    expected = list(quickly(tmp_path / "edges.csv").membership.items())
    assert list(quickly(tmp_path / "edges.parquet").membership.items()) == expected
    assert list(quickly(frame).membership.items()) == expected


def options_of(flags):
    """None if a flag is not about the graph."""
    options = {}
    for part in " ".join(["", *shlex.split(flags)]).split(" --")[1:]:
        name, _, value = part.partition(" ")
        if name in ("init", "fixed", "header", "separator"):
            return None
        options[name.replace("-", "_")] = (
            float(value) if name in ("coupling", "resolution") else value or True
        )
    return options


def exported(data):
    for listing in sorted(data.glob("exports/*/expected.tsv")):
        for row in csv.DictReader(listing.read_text().splitlines(), delimiter="\t"):
            yield listing.parent / row["file"], options_of(row["flags"])


def test_an_exported_csv_gives_the_files_graph_or_a_question(data):
    """pandas takes the first edge for the header of a file that has none. A notice must say so."""
    read = 0
    for path, options in exported(data):
        if path.suffix != ".csv" or options is None:
            continue
        outcomes = []
        for load in (lambda path: path, pd.read_csv):
            with warnings.catch_warnings(record=True) as told:
                warnings.simplefilter("always")
                try:
                    found = quickly(load(path), **options)
                    outcomes.append((len(found.membership), pytest.approx(found.modularity)))
                except ValueError:
                    outcomes.append(None)
        assert outcomes[1] in (None, outcomes[0]) or any(
            "read as the header" in str(one.message) for one in told
        ), path.name
        read += outcomes[1] is not None and outcomes[1] == outcomes[0]
    assert read > 20


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"weights": "cost"}, "did you mean weight="),
        ({"target": "dst"}, "target must be one number.*destination="),
        ({"metod": "leiden"}, "did you mean method="),
        ({"resolution": [0.5, 1]}, "resolution must be one number.*sweep"),
        ({"time_limit": pd.NA}, "time_limit is pandas.NA"),
        ({"max_size": 2.5}, "max_size must be a whole number"),
    ],
)
def test_a_wrong_argument_is_named(options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        modcsa.find_communities(KARATE, **options)


def test_the_scalars_of_numpy_and_pandas():
    options = {
        "confidence": np.True_,
        "directed": np.False_,
        "resolution": np.float32(1),
        "seed": np.int64(3),
    }
    assert modcsa.find_communities(KARATE, **options).confidence
    assert modcsa.find_communities(karate(), fixed={0: pd.NA, 33: pd.NA}).modularity == KARATE_BEST
    with pytest.raises(ValueError, match="lacks a node"):
        quickly([(1, 2), (2, pd.NA)])


def test_a_mask_and_the_parts_of_an_entry_are_honoured():
    dense = nx.to_numpy_array(karate())
    assert modcsa.find_communities(np.ma.masked_equal(np.where(dense, 1, 9), 9)).modularity == KARATE_BEST
    entries = scipy.sparse.csr_array(dense)
    parts = (np.tile([3.0, -2.0], entries.nnz), entries.indices.repeat(2), 2 * entries.indptr)
    for matrix in (scipy.sparse.csr_array(parts), scipy.sparse.csr_array(parts).tocoo()):
        assert modcsa.find_communities(matrix).modularity == KARATE_BEST
        assert matrix.nnz == 2 * entries.nnz


def test_results_become_frames_and_pages(tmp_path):
    graph = nx.les_miserables_graph()
    result = modcsa.find_communities(graph, confidence=True, roles=True, alternatives=2)
    frame = result.to_frame()
    assert list(frame) == ["node", "community", "confidence", "within_z", "participation", "alternative_2"]
    assert dict(zip(frame["node"], frame["community"], strict=True)) == result.membership
    swept, nested = modcsa.sweep(graph, from_=0.5, to=2), modcsa.hierarchy(graph, 8)
    assert list(swept.to_frame()["partition_1"]) == list(swept[1].labels)
    assert list(nested.to_frame()) == ["node", "cluster", "level", "parent", "is_final"]
    with pytest.raises(ValueError, match="outside"):
        swept.at(100)
    for found, text in (
        (result, "Valjean"),
        (quickly(graph), "Valjean"),
        (swept, "plateaus"),
        (nested, "Valjean"),
    ):
        found.write_report(tmp_path / "r.html")
        assert text in (tmp_path / "r.html").read_text()
        assert pickle.loads(pickle.dumps(found)).to_frame().equals(found.to_frame())


def test_a_notice_gives_its_advice_as_a_keyword():
    frame = pd.DataFrame({"source": ["a", "b", "c", "a", "a"], "target": ["b", "c", "a", "b", "b"]})
    with pytest.warns(modcsa.Notice, match='repeats="sum" makes'):
        quickly(frame)


def outcome_of(table):
    """The membership and the number of notices, or None for a question."""
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        try:
            return [(str(node), label) for node, label in quickly(table).membership.items()], len(told)
        except modcsa.Error:
            return None


@pytest.mark.parametrize(
    "late",
    [("n1\u00a0", "n2"), ("NULL", "n2"), ("source", "target"), ("from", "to"), ("N1", "n2"), ("-1", "-1")],
)
def test_a_late_row_of_a_long_frame_means_what_it_does_in_a_file(late, tmp_path):
    ends = np.random.default_rng(1).integers(3000, size=(20_500, 2))
    frame = pd.DataFrame([*np.char.add("n", ends.astype(str)).tolist(), late], columns=["source", "target"])
    frame.to_csv(tmp_path / "g.csv", index=False)
    assert outcome_of(frame) == outcome_of(pa.table(frame)) == outcome_of(tmp_path / "g.csv")


@pytest.mark.parametrize("first", [2**60, 2**63 - 1500])
def test_long_ids_of_two_types_stay_apart(first):
    ends = np.random.default_rng(1).integers(1500, size=(30_000, 2), dtype=np.uint64) + np.uint64(first)
    frame = pd.DataFrame({"source": ends[:, 0].astype(np.int64), "target": ends[:, 1] + np.uint64(1500)})
    with pytest.warns(modcsa.Notice):
        assert quickly(frame).membership.keys() == set(range(first, first + 3000))


def test_a_long_melted_matrix_is_asked_about():
    values = pd.DataFrame(np.random.default_rng(1).integers(2, size=(220, 220))).stack().reset_index()
    with pytest.raises(modcsa.Error, match="melted"):
        quickly(values.set_axis(["source", "target", "score"], axis=1))


def test_an_attribute_is_the_weight_in_any_case():
    graph = nx.karate_club_graph()
    spelt = nx.Graph([(one, other, {"Weight": weight}) for one, other, weight in graph.edges(data="weight")])
    with pytest.warns(modcsa.Notice, match="'Weight'"):
        assert modcsa.find_communities(spelt).modularity == pytest.approx(
            modcsa.find_communities(graph).modularity
        )


@pytest.mark.filterwarnings("ignore::modcsa.Notice")
@pytest.mark.parametrize(
    "name", [float, lambda node: node / 8, lambda node: -node, lambda node: pd.Timestamp(node, unit="D")]
)
def test_nodes_of_any_type_come_back_as_they_were_given(name):
    edges = [(name(one + 1), name(other + 1), [one, other]) for one, other in karate().edges]
    frame = pd.DataFrame(edges, columns=["source", "target", "note"])
    for table in (frame, pa.table(frame)):
        found = modcsa.find_communities(table)
        assert found.membership.keys() == {name(node + 1) for node in karate()}
        assert found.modularity == KARATE_BEST


@pytest.mark.parametrize(("weight", "cause"), [(np.nan, "missing"), (np.inf, "infinite"), (-1, "negative")])
def test_a_bad_weight_between_known_nodes_is_refused_with_its_row(weight, cause):
    frame = pd.DataFrame([(*edge, 1.5) for edge in karate().edges] * 100, columns=["from", "to", "weight"])
    frame.loc[7000, "weight"] = weight
    for table in (frame, pa.table(frame)):
        with pytest.raises(modcsa.Error, match=f"row 7000: .*{cause}"):
            quickly(table)
