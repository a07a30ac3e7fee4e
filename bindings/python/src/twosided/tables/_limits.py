"""How much a table may hold. docs/tables.md states the same figures."""

from ._messages import TableError

MEBIBYTE = 1 << 20
FILE_BYTES = 512 * MEBIBYTE
UNPACKED_BYTES = 512 * MEBIBYTE
CELLS = 100_000_000
SHEET_CELLS = 30_000_000
LINE_CHARACTERS = 32_000_000
# In one side's lists, once --unlisted has completed them.
COMPLETED_ENTRIES = 20_000_000


def check(amount: int, limit: int, what: str, origin: str) -> None:
    if amount > limit:
        raise TableError(f"{origin} has more than {limit:,} {what}, which is the limit")
