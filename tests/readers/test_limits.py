"""Small files that unpack to huge tables."""

import io
import struct
import tracemalloc
import zipfile

import pytest

from tests.readers.helpers import WIDE, costs, export, refusal, rewritten
from tests.readers.test_cases import ABSENT, DATA


def refused_in_little_memory(content):
    tracemalloc.start()
    try:
        said = refusal(content, values="cost")
        assert tracemalloc.get_traced_memory()[1] < 100_000_000
        return said
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_member_that_understates_its_size(method):
    def packed(text):
        with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
            archive.writestr("t.csv", text)
        return stream.getvalue()

    assert costs(packed(WIDE)) == costs(WIDE)
    size = 3_000_000
    lying = packed("0" * size).replace(struct.pack("<I", size), struct.pack("<I", 100))
    assert "larger than it says" in refused_in_little_memory(lying)


def test_repeated_cells():
    cells = b'<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="3000"/>'
    row = b'<table:table-row table:number-rows-repeated="3000">' + cells + b"</table:table-row></table:table>"
    assert "too large" in refused_in_little_memory(rewritten(export("wide.ods"), b"</table:table>", row))


@pytest.mark.parametrize("path", sorted((DATA / "oversize").glob("*")) or [pytest.param(None, marks=ABSENT)])
def test_the_public_ones(path):
    assert "large" in refused_in_little_memory(path.read_bytes())
