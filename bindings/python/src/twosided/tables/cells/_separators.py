"""Which mark parts the cells of a text file."""

import re

SPACE = " "
# Each is likelier than the next to be the separator, rather than part of a cell.
_MARKS = "\t;|,"
_SAMPLE_CHARACTERS = 1 << 18
_LINES_COMPARED = 200
_QUOTED = re.compile(r'(?<![^\s,;|])"[^"]*"')


def sample_lines(text: str) -> list[str]:
    """The first lines that are not empty, with an x for each quoted cell."""
    lines = _QUOTED.sub("x", text[:_SAMPLE_CHARACTERS]).splitlines()
    return [line for line in lines if line.strip()]


def _commas_are_decimal(lines: list[str]) -> bool:
    """As in `uma 0,5 0,75`, but not in `Lab 1,3`."""
    if any(re.search(r"(?<!\d),|,(?!\d)|,\d+,", line) for line in lines):
        return False
    decimals = [len(re.findall(r"\s-?\d+,\d", line)) for line in lines]
    fractions = sum(bool(re.search(r"\s0,\d", line)) for line in lines)
    return max(decimals, default=0) > 1 or (fractions > 1 and not decimals[0])


def _commonest(lines: list[str]) -> str:
    """The mark that most lines hold."""
    holding = {mark: sum(mark in line for line in lines) for mark in _MARKS}
    if _commas_are_decimal(lines):
        holding[","] = 0
    best = max(holding, key=holding.__getitem__)
    # A title, or a row with a name alone, may lack the separator and still hold a comma.
    for mark in _MARKS:
        if holding[mark] * 10 >= holding[best] * 9 > 0 and mark in lines[-1] + lines[0]:
            best = mark
            break
    unparted = sum(best not in line and len(line.split()) > 1 for line in lines)
    return best if holding[best] and holding[best] * 3 >= unparted else SPACE


def _is_tight(mark: str, line: str) -> bool:
    """Whether a mark stands as it does neither in prose nor in a number."""
    return bool(re.search(rf"(?<!\d)[{mark}](?! )|[{mark}](?![ \d])", line))


def _parts_the_header(rival: str, mark: str, lines: list[str]) -> bool:
    """As the comma does in `name,wishes` above `ann,Art;Law`."""
    header = next(
        line for line in lines if _is_tight(rival, line) or mark in line or line is lines[-1]
    )
    below = lines[lines.index(header) + 1 :]
    alike = sum(line.count(rival) == header.count(rival) for line in below)
    return mark not in header and alike * 10 >= len(below) * 9 > 0


def _is_steadier(rival: str, mark: str, lines: list[str]) -> bool:
    """As the comma is in `ann,calm | kind,Art` and `bob,tall | wise | shy,Law`."""
    steady = len({line.count(rival) for line in lines}) == 1
    prose = not any(_is_tight(mark, line) for line in lines)
    uneven = len({line.count(mark) for line in lines}) > 1
    return steady and prose and uneven and all(_is_tight(rival, line) for line in lines)


def follows_the_names(rival: str, mark: str, lines: list[str]) -> bool:
    """As the comma does in `ann,Art;Law` and `bob,Law;Art`."""
    rows = [line.split(mark) for line in lines]
    names, _, firsts = zip(*(row[0].rpartition(rival) for row in rows), strict=True)
    later = {cell.strip() for row in rows for cell in row[1:]}
    recurring = sum(first.strip() in later for first in firsts if first.strip())
    once = not any(rival in cell for cell in later)
    return once and all(names) and len(set(names)) == len(rows) > 1 and recurring * 2 >= len(rows)


def separator(lines: list[str]) -> str:
    """The commonest mark, unless it seems to stand within the cells of another."""
    mark, lines = _commonest(lines), lines[:_LINES_COMPARED]
    signs = _parts_the_header, _is_steadier, follows_the_names
    for rival in _MARKS if mark != SPACE else ():
        common = sum(rival in line for line in lines) * 2 > len(lines)
        if rival != mark and common and any(sign(rival, mark, lines) for sign in signs):
            return rival
    return mark
