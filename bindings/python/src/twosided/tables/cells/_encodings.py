"""From a file's bytes to its text."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from .._messages import Note, TableError, optional_module, quoted
from ._words import trimmed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_LATIN = (_WESTERN, "cp1250", "cp1254", "cp1257")
_CODE_PAGES = (
    *(*_LATIN, "cp1251", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "gb18030", "cp949", "big5"),
)
_CHUNK = 1 << 21
_SAMPLE_CELLS = 20_000
_CELL = re.compile(rb'[^\r\n\t,;"]+')
# Western text has no long run of accented letters, and no symbol or capital inside a word.
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f]{4}|[À-ÿ]{3}|(?m:^[À-ÿ]{2}$)|[a-z][À-Þ]"
    r"|[¤¦¨¬¯\xb8ƒ†‡\u02c6‰\u02dcŸ]|[£¥³¹¼½¾\xd7÷±][A-Za-zÀ-ÿ]|[a-z][£¥³¹¼½¾¿]"
    r"|\w[\u201a„“”•™\u2039\u203a]\w"
)
# The detector's confidence is low on a few names, so what counts is its lead.
_LEAST_CONFIDENCE = 0.05
_LEAST_LEAD = 2


def unicode_encoding(data: bytes) -> str | None:
    """The encoding of a file that is in one of Unicode's."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) * 2 > len(high_bytes):
            return encoding
    if data.isascii() or fits(data, "utf-8"):
        return "utf-8"
    text = data.decode(errors="replace")
    # Chance makes few valid sequences in a code page: with many, this is damaged UTF-8.
    invalid = text.count("\ufffd") - data.count("\ufffd".encode())
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return "utf-8" if valid >= 2 * invalid else None


def fits(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def decode(data: bytes, encoding: str, origin: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(f"{error.object[: error.start].decode(error.encoding, 'replace')}.".splitlines())
        raise TableError(
            f"{origin}, line {line}: the byte {error.object[error.start]:#04x} is not valid in the "
            f"encoding {encoding}. Save the file as UTF-8, or give its encoding with --encoding."
        ) from None


def chunks(data: bytes, encoding: str, origin: str) -> Iterator[tuple[str, float]]:
    """The text in pieces of whole lines that end in \\n, each with the share that has been read."""
    # Without a byte order mark, Python decodes these only as a whole.
    if encoding in ("utf-16", "utf-32") and not data.startswith(tuple(mark for mark, _ in _MARKS)):
        encoding += "-le"
    raw = io.BytesIO(data)
    with io.TextIOWrapper(raw, encoding) as file:
        try:
            while text := file.read(_CHUNK):
                yield text + file.readline(), raw.tell() / len(data)
        except UnicodeError as error:
            # This raises an error that names the line.
            decode(data, encoding, origin)
            raise TableError(f"{origin} is not in the encoding {encoding}: {error}") from None


def _readings(data: bytes) -> dict[str, str]:
    """The cells that are not ASCII, a line each, in each code page that can read them."""
    lines = (line for line in data.splitlines() if not line.isascii())
    cells = (cell for line in lines for cell in _CELL.findall(line) if not cell.isascii())
    sample = b"\n".join(dict.fromkeys(islice(cells, _SAMPLE_CELLS)))
    return {page: sample.decode(page) for page in _CODE_PAGES if fits(sample, page)}


def _confidences(readings: dict[str, str], origin: str) -> dict[str, float]:
    chardet = optional_module(
        "chardet", f"{origin} is not in UTF-8; without --encoding, reading it"
    )
    page, text = next(iter(readings.items()))
    guesses = chardet.detect_all(
        text.encode(page), ignore_threshold=True, include_encodings=_CODE_PAGES
    )
    named = (guess for guess in guesses if guess["encoding"])
    found = {codecs.lookup(guess["encoding"]).name: guess["confidence"] for guess in named}
    return {page: found.get(page, 0.0) for page in readings}


def code_page(data: bytes, origin: str, other_texts: Iterable[str]) -> tuple[str, Note]:
    """The Windows code page of a file, if the other files' names or its own letters tell."""
    readings = _readings(data)
    if not readings:
        raise TableError(f"{origin} is in no known encoding. Give it with --encoding.")

    def example(page: str) -> str:
        return quoted(readings[page].partition("\n")[0].strip())

    def taken(page: str, *, sure: bool) -> tuple[str, Note]:
        text = f"{origin} was read in the code page {page}, which gives {example(page)}."
        remedy = "" if sure else " If that is misspelt, give the right one with --encoding."
        return page, Note("encoding", text + remedy, warning=not sure)

    familiar = {text for text in other_texts if not text.isascii()}
    shared = {
        page: len(familiar.intersection(map(trimmed, text.split("\n"))))
        for page, text in readings.items()
    }
    if any(shared.values()):
        return taken(max(shared, key=shared.__getitem__), sure=True)

    confidence = _confidences(readings, origin)
    ranked = sorted(readings, key=confidence.__getitem__, reverse=True)

    def leads(page: str, rivals: Iterable[str]) -> bool:
        rest = (confidence[rival] for rival in rivals if readings[rival] != readings[page])
        return confidence[page] >= _LEAST_CONFIDENCE + _LEAST_LEAD * max(rest, default=0)

    if _WESTERN in readings and not _NOT_WESTERN.search(readings[_WESTERN]):
        others = (page for page in readings if readings[page] != readings[_WESTERN])
        if not any(page in _LATIN and leads(page, [_WESTERN]) for page in others):
            return taken(_WESTERN, sure=False)
    if leads(ranked[0], ranked):
        return taken(ranked[0], sure=False)
    by_example = {example(page): page for page in reversed(ranked)}
    offers = [f"\n  --encoding {p} gives {example(p)}" for p in ranked if p in by_example.values()]
    raise TableError(f"{origin} is not in UTF-8, and its code page is unclear:{''.join(offers)}")
