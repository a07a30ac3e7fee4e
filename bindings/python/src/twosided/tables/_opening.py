"""Moved to `cells`."""

from .cells import File, Progress, load

__all__ = ["File", "Progress", "load"]
