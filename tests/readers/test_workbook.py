import datetime
import math

import pytest

from tests.readers.helpers import costs, export, notes, read, refusal, rewritten, warnings, workbook

ROWS = [["zone", "A", "B"], [101, 1.234, 850], ["00102", 3, 4]]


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


def test_zeros_that_a_program_stored_for_its_formulas_are_no_results():
    content = export("uncalculated.xlsx")
    assert "Cell D2 ('north', column 'C') is a formula without a result" in refusal(content, values="cost")
    saved_since = rewritten(content, b' fullCalcOnLoad="1"', b"")
    assert "never have been calculated" in warnings(saved_since, values="cost")
    one_known = rewritten(content, b"60*9</f><v>0", b"60*9</f><v>540")
    assert [row[2] for row in costs(one_known)] == [540, 0, 0]
    assert "never have been calculated" in warnings(one_known, values="cost")
    assert not warnings(rewritten(one_known, b' fullCalcOnLoad="1"', b""), values="cost")


@pytest.mark.parametrize(("value", "said"), [("#N/A", "error"), ("#REF!", "error"), ("=B2", "formula")])
def test_what_a_formula_failed_to_give_is_no_id(value, said):
    assert said in refusal(workbook([*ROWS, [value, 1, 2]]), values="cost")
    assert said in refusal(workbook([["zone", "A", value], *ROWS[1:]]), values="cost")


def test_a_formula_may_give_an_empty_text():
    content = rewritten(workbook([*ROWS, ["c", "=X", 1]]), b'<c r="B4"><f>', b'<c r="B4" t="str"><f>')
    assert costs(content, unreachable="blank")[2] == [math.inf, 1]


def test_escaped_line_ends_leave_the_labels():
    assert read(workbook([["zone", "Old_x000D_\nMill", "B_x000D_"], ["a", 1, 2]]), values="cost").sites == (
        "Old Mill",
        "B",
    )


def test_a_strict_workbook_is_read():
    content = workbook(ROWS)
    for name in (b"spreadsheetml/%smain", b"officeDocument/%srelationships"):
        usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
        content = rewritten(content, usual + name % b"2006/", strict + name % b"")
    assert costs(rewritten(content, b"<workbook ", b'<workbook conformance="strict" ')) == costs(workbook(ROWS))


def test_times_and_durations_are_minutes():
    rows = [ROWS[0], ["a", datetime.time(0, 4, 30), datetime.timedelta(hours=26)]]
    assert costs(workbook(rows)) == [[4.5, 1560]]


def test_the_cells_of_an_old_workbook_keep_their_places():
    assert "'Times' is read" in notes(read(export("wide.xls"), values="cost"))
    assert "Cell C3 ('A', column 'S1') is 4" in refusal(export("wide.xls"), values="probability", sheet="times")


def test_opendocument_may_repeat_empty_cells_but_not_fill_the_memory():
    def with_rows(cell):
        rows = b'<table:table-row table:number-rows-repeated="6000"><table:table-cell %s/></table:table-row>'
        cell += b' table:number-columns-repeated="16000"'
        return rewritten(export("wide.ods"), b"</table:table>", rows % cell + b"</table:table>")

    assert costs(with_rows(b"")) == costs(export("wide.ods"))
    assert "too large" in refusal(with_rows(b'office:value-type="float" office:value="1"'))


def test_the_size_that_an_old_workbook_claims_is_not_believed():
    content = export("wide.xls")
    rows, cell = content.rindex(b"\x00\x02\x0e\x00") + 8, content.rindex(b"\xfd\x00\x0a\x00") + 4
    assert costs(content[:rows] + b"\xff\xff\xff\x7f" + content[rows + 4 :]) == costs(content)
    assert "damaged" in refusal(content[:cell] + b"\xff" * 4 + content[cell + 4 :], values="cost")
