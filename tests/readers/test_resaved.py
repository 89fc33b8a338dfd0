"""Files as people save them give the same instance as a clean one."""

import pytest

from tests.readers.helpers import BARE, COSTS, COV, LONG, PMED, POINTS, SCP, WIDE, costs, notes, read, refusal, tsplib

TABLES = {
    "wide": (WIDE, {"values": "cost"}),
    "long": (LONG, {"values": "cost"}),
    "points": (POINTS, {}),
    "bare": (BARE, {}),
    "cov": (COV, {}),
}
SAMPLES = TABLES | {"pmed": (PMED, {}), "scp": (SCP, {}), "tsplib": (tsplib(), {})}
ANY_TEXT = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n \n"),
    "title": lambda text: "Survey of the north\n\n" + text,
    "tabs for spaces": lambda text: text.replace(" ", "\t"),
}
ANY_TABLE = {
    "semicolons": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", "   "),
    "spaces and decimal commas": lambda text: text.replace(",", " ").replace(".", ","),
    "bars": lambda text: text.replace(",", "|"),
    "stray spaces": lambda text: text.replace(",", " , "),
    "trailing columns": lambda text: text.replace("\n", ",,\n") + ",,,\n",
    "leading column": lambda text: "".join(f",{line}\n" for line in text.splitlines()),
    "quoted": lambda text: '"' + text.replace(",", '","').replace("\n", '"\n"')[:-1],
    "declared": lambda text: "sep=;\n" + text.replace(",", ";"),
    "comment": lambda text: "# made on Monday\n" + text,
}


def check_same(sample, change):
    text, options = SAMPLES[sample]
    clean, resaved = read(text, **options), read(change(text), **options)
    assert (resaved.fingerprint, resaved.sites, resaved.clients) == (clean.fingerprint, clean.sites, clean.clients)


@pytest.mark.parametrize("change", ANY_TEXT)
@pytest.mark.parametrize("sample", SAMPLES)
def test_any_text_can_be_resaved(sample, change):
    check_same(sample, ANY_TEXT[change])


@pytest.mark.parametrize("change", ANY_TABLE)
@pytest.mark.parametrize("sample", TABLES)
def test_any_table_can_be_resaved(sample, change):
    check_same(sample, ANY_TABLE[change])


def test_quoted_names_may_hold_separators_quotes_and_line_ends():
    instance = read('id,"Mill, the ""old"" one","Two\nlines",5" pipe\n="007",1,2,3\n', values="cost")
    assert (instance.sites, instance.clients) == (('Mill, the "old" one', "Two lines", '5" pipe'), ("007",))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ("Северный район", "Центральная больница", "Южный вокзал")),
        ("cp932", ("東京の病院", "大阪の学校", "きょうとの駅")),
        ("cp874", ("โรงพยาบาลกลาง", "สถานีรถไฟ", "ตลาดน้ำ")),
        ("cp874", ("เชียงใหม่", "ภูเก็ต", "ขอนแก่น")),
        ("cp1252", ("Besançon", "Århus", "Cádiz")),
    ],
)
def test_code_pages_are_recognised_and_named(encoding, names):
    instance = read(f"zone;{';'.join(names)}\na;1;2;3\n".encode(encoding), values="cost")
    assert instance.sites == names
    assert "--encoding" in notes(instance)


def test_an_encoding_can_be_stated():
    assert read("zone,Łódź\na,1\n".encode("cp1250"), values="cost", encoding="cp1250").sites == ("Łódź",)


def test_one_stray_byte_does_not_garble_every_name():
    assert "line 3" in refusal("zone,Mühle,Café,Süd,Öst\nä,1,2,3,4\n".encode() + b"\xe9,1,2,3,4\n", values="cost")


@pytest.mark.parametrize("number", ['"1,207.25"', "1 207.25", "1'207.25", "1.20725e3"])
def test_thousands_beside_decimal_points(number):
    assert costs(WIDE.replace("1207.25", number)) == COSTS


@pytest.mark.parametrize("number", ["1.207,25", "1\xa0207,25"])
def test_thousands_beside_decimal_commas(number):
    assert costs(ANY_TABLE["semicolons"](WIDE).replace("1207,25", number)) == COSTS


@pytest.mark.parametrize(
    ("row", "point", "comma"),
    [("a;1.234;850", 1.234, 1234), ("a;1,234;850", 1234, 1.234), ("a\t1.234\t8", 1.234, 1234)],
)
def test_a_mark_before_three_digits_is_not_guessed(row, point, comma):
    text = f"zone{row[1]}A{row[1]}B\n{row}\n"
    assert "--decimal" in refusal(text, values="cost")
    assert costs(text, decimal="point")[0][0] == point
    assert costs(text, decimal="comma")[0][0] == comma


def test_a_late_number_settles_the_mark():
    rows = "".join(f"z{row};1.234\n" for row in range(9000))
    assert costs(f"zone;A\n{rows}last;0,5\n")[0] == [1234]


def test_mixed_marks_are_refused():
    assert "Cell C2" in refusal("zone;A;B\na;4,5;4.5\n", values="cost")
