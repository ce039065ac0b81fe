"""Compressed files and archives."""

import bz2
import gzip
import io
import lzma
import resource
import tarfile
import zipfile

import numpy as np
import pytest
from conftest import KARATE, refused, run_json


def pack(path, files):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return path
    with tarfile.open(path, "w:" + path.suffix[1:].replace("tar", "")) as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path


def edges(*arguments):
    return run_json(*arguments, "--method", "louvain")["graph"]["edges"]


def zstd(content):
    """One frame with one block that is stored as it is."""
    return b"\x28\xb5\x2f\xfd\x00\x58" + (len(content) << 3 | 1).to_bytes(3, "little") + content


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_any_compression_is_read_and_a_cut_is_noticed(compress, tmp_path):
    packed = compress(KARATE.read_bytes())
    (tmp_path / "g").write_bytes(packed)
    assert edges(tmp_path / "g") == 78
    (tmp_path / "g").write_bytes(packed[:-40])
    assert "cut short" in refused(tmp_path / "g")


@pytest.mark.parametrize("name", ["a.zip", "a.tar", "a.tar.gz", "a.tar.bz2", "a.tar.xz"])
def test_the_one_graph_of_a_download_is_taken(name, tmp_path):
    graph, other = KARATE.read_bytes(), b"1 2\n2 3\n"
    downloads = [
        {"karate/karate_nodename.txt": other, "karate/karate.mtx": graph, "karate/karate_coord.mtx": other},
        {"k/README.k": other, "k/meta.k": other, "k/out.k": graph, "k/ent.k.name": other},
        {"__MACOSX/._g.mtx": other, "g.mtx": graph, "nodes.csv": b"id,label\n1,a\n2,b\n"},
        {"karate.mtx": graph, "karate.txt": b"From Zachary's study\n", "node_labels.txt": other},
    ]
    for files in downloads:
        assert edges(pack(tmp_path / name, files)) == 78
    path = pack(tmp_path / name, {"d/one.mtx": graph, "d/two.txt": other})
    assert "'d/one.mtx', 'd/two.txt'; pass the one to read, as in --member" in refused(path)
    assert edges(path, "--member", "two.txt") == 2
    assert [file.name for file in tmp_path.iterdir()] == [name]


def test_what_expands_past_the_memory_is_refused(tmp_path):
    def small_machine():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    for name, compress in (("g.gz", gzip.compress), ("g.bz2", bz2.compress)):
        (tmp_path / name).write_bytes(compress(b"1 2\n" * 2**19) * 4000)
        assert "unpacking" in refused(tmp_path / name, preexec_fn=small_machine)


def test_arrays_are_chosen_by_name_and_never_unpickled(tmp_path):
    np.savez(tmp_path / "g.npz", small=np.ones((4, 4)), large=np.ones((5, 5)), edges=[[7, 8], [8, 9], [9, 7]])
    assert "--member" in refused(tmp_path / "g.npz")
    assert [edges(tmp_path / "g.npz", "--member", name) for name in ("large", "edges")] == [10, 3]
    np.save(tmp_path / "g.npy", np.array([{}], object), allow_pickle=True)
    assert "pickled" in refused(tmp_path / "g.npy")
