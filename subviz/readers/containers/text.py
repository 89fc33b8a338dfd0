"""From bytes to lines, in whichever encoding and with whichever line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from subviz.problem.errors import InputError
from subviz.readers.reading import Progress, Reading

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950)]
_CHUNK = 1 << 18
_LONGEST_LINE = 1 << 26
_NOT_TEXT = "It is not text, a workbook, a Parquet file or an .npy array. Save it as CSV or .xlsx."


@dataclass(frozen=True)
class Text:
    """Decoded anew at each pass, so that a large file is never held twice."""

    content: bytes
    encoding: str
    progress: Progress

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, and without its end."""
        source = io.BytesIO(self.content)
        stream = io.TextIOWrapper(source, self.encoding)
        number, rest = 1, ""
        while chunk := stream.read(_CHUNK):
            self.progress(source.tell() / len(self.content))
            # Files that were joined have byte-order marks inside, and DOS ends a file with Ctrl-Z.
            *whole, rest = (rest + chunk.replace("\ufeff", "").replace("\x1a", "")).split("\n")
            yield from enumerate(whole, number)
            number += len(whole)
            if len(rest) > _LONGEST_LINE:
                raise InputError(f"Line {number} is longer than any table's row. Check the file's line ends.")
        yield number, rest

    @property
    def ends_abruptly(self) -> bool:
        return not self.content[-8:].rstrip(b"\0 \t\x1a").endswith((b"\n", b"\r"))


def decode(content: bytes, reading: Reading) -> Text:
    reading.applicable.add("encoding")
    stated = reading.options.encoding
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(content) or "utf-8"
    if stated and not reading.companion:
        encoding = stated
    elif encoding == "utf-8" and not marked and not _decodes(content, encoding):
        _refuse_damaged_utf8(content)
        encoding = stated or _code_page(content)
        reading.note(f"The text is not Unicode, and is read as {encoding}. If names look wrong, give --encoding.")
    if not _decodes(content, encoding):
        raise InputError(f"It is not {encoding} text, or it is cut off. Save it again as UTF-8.")
    reading.found["encoding"] = encoding
    return Text(content, encoding, reading.progress)


def _decodes(content: bytes, encoding: str) -> bool:
    stream = io.TextIOWrapper(io.BytesIO(content), encoding)
    try:
        while chunk := stream.read(_CHUNK):
            if "\0" in chunk or "\x01" in chunk:
                raise InputError(_NOT_TEXT)
    except UnicodeError:
        return False
    return True


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits and separators have a zero in every other byte."""
    even, odd = content[:2000:2], content[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 3 > 10 * low.count(0):
            return name
    return None


def _refuse_damaged_utf8(content: bytes) -> None:
    """In a code page, hardly any accented letter happens to be valid UTF-8."""
    text = content[: 64 * _CHUNK].decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if 0 < 4 * damaged < len(text) - len(text.encode("ascii", "ignore")):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"It is UTF-8 but for line {line:,}. Retype the odd letter, or give --encoding.")


def _code_page(content: bytes) -> str:
    """The likeliest Windows code page, judged on the cells that are not ASCII. Western wins a tie."""
    import charset_normalizer

    if b"\0" in content:
        raise InputError(_NOT_TEXT)
    starts = (found.start() for found in islice(re.finditer(rb"[\x80-\xff][^,;\t\r\n]*", content), 300))
    sample = b" ".join(_cell_at(content, start) for start in starts)
    matches = charset_normalizer.from_bytes(sample, cp_isolation=[*_CODE_PAGES, "gb18030"], threshold=1.0)
    best = matches.best()
    # In Western names most letters are ASCII, and a few names are too little to tell the Latin pages apart.
    accents = len(re.findall(rb"[\x80-\xff]", sample))
    western = accents < 20 and not re.search(rb"[\x80-\xff]{3}", sample)
    tied = best and any("cp1252" in m.could_be_from_charset and m.chaos <= best.chaos for m in matches)
    if (western or tied or best is None) and _decodes(content, "cp1252"):
        return "cp1252"
    return best.encoding if best else "latin-1"


def _cell_at(content: bytes, position: int) -> bytes:
    before = re.split(rb"[,;\t\r\n]", content[max(position - 40, 0) : position])[-1]
    return before + re.split(rb"[,;\t\r\n]", content[position : position + 80])[0]
