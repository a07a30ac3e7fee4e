"""Stage 1: from files and frames to cells, which keep their types."""

from .._encodings import unicode_encoding
from .._opening import File, load

__all__ = ["File", "load", "unicode_encoding"]
