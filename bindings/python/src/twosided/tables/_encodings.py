"""Moved to `cells`."""

from .cells import unicode_encoding

__all__ = ["unicode_encoding"]
