"""The standard streams and signals, whatever state the command finds them in."""

import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from ._output import printable

_STOPPING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")


def tell(line: str) -> None:
    """Writes a line on standard error. If nobody listens there, the work goes on."""
    with suppress(OSError):
        print(printable(line), file=sys.stderr, flush=True)


def is_terminal() -> bool:
    """Whether standard error is a terminal."""
    return sys.stderr is not None and sys.stderr.isatty()


def _replace_closed_streams() -> None:
    """Python has None for a stream that the caller closed.

    Input and output get the null device, opened in the wrong direction, so that using them is an
    ordinary error. Each takes the lowest free descriptor, which is that of the closed stream.
    """
    if sys.stdin is None:
        sys.stdin = os.fdopen(os.open(os.devnull, os.O_WRONLY), "r", encoding="utf-8")
    if sys.stdout is None:
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w", encoding="utf-8")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w", encoding="utf-8")


def _in_whole_utf8(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if isinstance(stream.buffer, io.FileIO):
        # Under PYTHONUNBUFFERED, Python drops what the system does not take in one write.
        return os.fdopen(
            stream.fileno(), "w", 1, encoding="utf-8", errors="backslashreplace", closefd=False
        )
    stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    return stream


def _exit_on_signals() -> None:
    """An exit unwinds, which removes the draft of an output file. The status is the shells'."""
    for name in _STOPPING_SIGNALS:
        number = getattr(signal, name, None)
        # A signal that the caller ignores, as nohup does, stays ignored.
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: sys.exit(128 + received))


def _discard_unwritten(stream: TextIO) -> None:
    """Python would try the write again as it exits, and put its own status in place of ours."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within this, output is written whole or the command fails, and never with a traceback."""
    _replace_closed_streams()
    sys.stdout, sys.stderr = _in_whole_utf8(sys.stdout), _in_whole_utf8(sys.stderr)
    _exit_on_signals()
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except OSError as error:
        # A reader that has seen enough, such as `head`, needs no message.
        if not isinstance(error, BrokenPipeError):
            tell(f"Error: cannot write the output: {error.strerror or error}")
        _discard_unwritten(sys.stdout)
        sys.exit(1)
    finally:
        try:
            sys.stderr.flush()
        except OSError:
            _discard_unwritten(sys.stderr)
