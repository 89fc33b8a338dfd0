import datetime
import io
import zipfile

import pytest

from tests.files.readers.helpers import costs, notes, read, refusal, workbook

ROWS = [["zone", "A", "B"], [101, 1.234, 850], ["00102", 3, 4]]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(content, old, new):
    """A workbook with a change to its sheet's XML."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        assert old in source.read(SHEET)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == SHEET else source.read(name))
    return stream.getvalue()


def test_ids_keep_the_zeros_of_their_number_format():
    def pad(sheet):
        sheet["A2"].number_format = "00000"
        sheet["B2"].number_format = "0.0"

    instance = read(workbook(ROWS, pad), values="cost")
    assert (instance.clients, instance.data.matrix.tolist()) == (("00101", "00102"), [[1.234, 850], [3, 4]])


def test_a_table_may_start_anywhere_below_a_title():
    assert costs(workbook([[None, "Times"], [], *([None, *row] for row in ROWS)])) == costs(workbook(ROWS))


def test_the_first_sheet_with_a_table_is_read_and_named():
    content = workbook(ROWS, lambda sheet: sheet.parent.create_sheet("About", 0).append(["Read me"]))
    assert "'Sheet' is read" in notes(read(content, values="cost"))
    assert "no row of numbers" in refusal(content, sheet="about")
    assert "'About', 'Sheet'" in refusal(content, sheet="Times")


def test_formulas_need_their_saved_results():
    content = workbook([*ROWS, ["c", 1, "=B2*2"]])
    assert "Cell C4 ('c', column 'B') is a formula without a result" in refusal(content, values="cost")
    assert costs(rewritten(content, b"</f><v />", b"</f><v>2.5</v>"))[2] == [1, 2.5]


def test_numbers_stored_as_text_follow_the_rules_of_text():
    assert costs(workbook([ROWS[0], ["a", "1.500", "4,5"]])) == [[1500, 4.5]]
    assert "--decimal" in refusal(workbook([ROWS[0], ["a", "1.500", 850]]), values="cost")


@pytest.mark.parametrize("value", [datetime.time(0, 12), datetime.date(2020, 5, 4), True, "#DIV/0!"])
def test_other_values_are_not_numbers(value):
    assert "Cell C4" in refusal(workbook([*ROWS, ["c", 1, value]]), values="cost")


def test_the_size_that_a_sheet_claims_is_not_believed():
    for claim in (b"A1:A1", b"A1:XFD1048576"):
        assert len(costs(rewritten(workbook(ROWS), b"A1:C3", claim))) == 2


def test_bombs_and_damage_are_refused():
    content = workbook(ROWS)
    assert "unpacks" in refusal(rewritten(content, b"<sheetData>", b"<sheetData>" + b" " * 20_000_000))
    assert "damaged" in refusal(content[:-50])
    assert "damaged" in refusal(rewritten(content, b"</row>", b""))
