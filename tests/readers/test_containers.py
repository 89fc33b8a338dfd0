"""Compressed files and Parquet."""

import bz2
import gzip
import lzma
import sys
import tracemalloc

import pandas as pd
import pytest

import subviz
from subviz.readers.containers import parquet
from tests.readers.helpers import COSTS, WIDE, costs, export, read, refusal, workbook, zipped

PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: zipped({"data/": "", "data/t": content, "__MACOSX/._t": "x", "README.txt": "Times"}),
}


@pytest.mark.parametrize("suffix", PACKERS)
def test_any_file_may_be_compressed(tmp_path, suffix):
    pack, path = PACKERS[suffix], tmp_path / f"times.csv.{suffix}"
    path.write_bytes(pack(WIDE.encode()))
    instance = subviz.load(path, k=1, values="cost")
    assert (instance.name, instance.data.matrix.tolist()) == ("times", COSTS)
    assert costs(pack(workbook([["zone", "A"], ["a", 1]]))) == [[1]]
    subviz.save(instance, path)
    path.write_bytes(pack(path.read_bytes()))
    assert subviz.load(path).fingerprint == instance.fingerprint
    assert "cut off" in refusal(pack(WIDE.encode())[:-9])


@pytest.mark.parametrize("suffix", ["gz", "zip"])
def test_a_bomb_is_refused_before_it_is_unpacked(suffix):
    content = PACKERS[suffix](b"0" * 40_000_000)
    tracemalloc.start()
    try:
        assert "unpacks" in refusal(content)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_which_file_of_an_archive_is_not_guessed():
    assert "'a.csv', 'b.csv'" in refusal(zipped({"a.csv": WIDE, "b.csv": WIDE}))


@pytest.mark.parametrize("name", [None, "Gebiet"])
def test_parquet_keeps_a_frames_index_and_its_numbers(name):
    frame = pd.DataFrame(
        {"7": [1.234, None], "9": [850, 3], "shape": [b"\0", b"\1"]}, pd.Index(["007", "008"], name=name)
    )
    instance = read(frame.to_parquet(), values="cost", unreachable="blank")
    assert (instance.sites, instance.clients) == (("7", "9"), ("007", "008"))
    assert instance.data.matrix.tolist() == [[1.234, 850], [float("inf"), 3]]


def test_durations_in_parquet_are_minutes():
    frame = pd.DataFrame({"client": ["a", "a"], "site": [1, 2], "t": pd.to_timedelta([90, 600], "s")})
    assert costs(frame.to_parquet(), layout="long") == [[1.5, 10]]


def test_parquet_is_refused_by_its_stated_size(monkeypatch):
    monkeypatch.setattr(parquet, "MAX_CELLS", 5)
    assert "limit" in refusal(export("long.parquet"))


def test_without_pyarrow_the_command_to_install_it_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "-m pip install pyarrow" in refusal(export("long.parquet"))
