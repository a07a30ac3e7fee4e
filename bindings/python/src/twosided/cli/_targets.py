"""Where output goes: a stream that is already open, or a file that appears whole or not at all."""

import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from ..tables import OptionError, TableError

# A path. None and "-" are standard output.
Target = str | None

STANDARD_OUTPUT = 1
_STANDARD_INPUT, _STANDARD_ERROR = 0, 2
_MOST_LINKS = 40
_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def _status(file: str | Path | int) -> os.stat_result | None:
    try:
        return os.stat(file)
    except OSError:
        return None


def _named_descriptor(path: Path) -> int | None:
    """3 for /dev/fd/3, and for a link to it. /dev/stdout is such a link."""
    descriptors = os.path.realpath("/dev/fd")
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == descriptors:
            return int(path.name) if os.path.lexists(path) else None
        if not os.path.islink(path):
            break
        path = path.parent / path.readlink()
    return None


def descriptor(target: Target) -> int | None:
    """The open stream that a target stands for, if any.

    To open its file again would empty it, and that file may be a log that the caller appends to.
    """
    if target is None or target == "-":
        return STANDARD_OUTPUT
    if (named := _named_descriptor(Path(target))) is not None:
        return named
    if file := _identity(target):
        for stream in (STANDARD_OUTPUT, _STANDARD_ERROR):
            if _identity(stream) == file:
                return stream
    return None


def _identity(file: str | int) -> object:
    """What all the names of one file share. None for a pipe or device, which holds nothing."""
    status = _status(file)
    if status is not None and not stat.S_ISREG(status.st_mode):
        return None
    # Some network drives give every file the number 0.
    if status is not None and status.st_ino:
        return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(file)) if isinstance(file, str) else None


def _check_writable(target: str) -> None:
    if not target:
        raise OptionError("The name of an output file is empty.")
    status = _status(target)
    if status is not None and not stat.S_ISREG(status.st_mode):
        return
    # A rename asks only for the folder's permission, so the file's own is checked here.
    if status is not None and not (status.st_mode & _ANYONE_WRITES and os.access(target, os.W_OK)):
        raise TableError(f"cannot write {target}: the file is read-only")
    folder = os.path.dirname(os.path.realpath(target))
    if not os.path.isdir(folder):
        raise TableError(f"cannot write {target}: there is no folder {Path(target).parent}")
    if not os.access(folder, os.W_OK):
        raise TableError(f"cannot write {target}: its folder is read-only")


def check_targets(targets: Iterable[Target], inputs: Iterable[str]) -> None:
    """Refuses before the work, rather than after it. The input "-" is standard input."""
    targets = list(targets)
    if targets.count(None) + targets.count("-") > 1:
        raise OptionError("Only one output can be standard output. Name a file for the other.")
    read = [_identity(_STANDARD_INPUT if name == "-" else name) for name in inputs]
    written = []
    for target in targets:
        printed = target is None or target == "-"
        name = "standard output" if printed else target
        if file := _identity(STANDARD_OUTPUT if printed else str(target)):
            if file in read:
                raise OptionError(f"{name} is also an input, which would be overwritten.")
            if file in written:
                raise OptionError(f"{name} is also another output, which would be overwritten.")
            written.append(file)
        if descriptor(target) is None:
            _check_writable(str(target))


def _take_permissions(draft: Path, old: os.stat_result) -> None:
    """As far as the user and the file system allow."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def _drafted(path: Path) -> Iterator[IO[bytes]]:
    """Writes beside `path`, and takes its place only when all is written.

    The draft is an ordinary file of the same folder. On Windows, one made in a temporary folder
    would keep that folder's private permissions after the rename.
    """
    old = _status(path)
    draft = path.with_name(f".twosided-{secrets.token_hex(8)}")
    # What replaces a private file is private from its first byte.
    mode = 0o666 if old is None else 0o600
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            _take_permissions(draft, old)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def whole_file(target: str) -> Iterator[IO[bytes]]:
    """Opens a target for writing. A stream, pipe or device is written to as it is."""
    try:
        if (stream := descriptor(target)) is not None:
            with open(stream, "wb", closefd=False) as file:
                yield file
        elif os.path.exists(target) and not os.path.isfile(target):
            with open(target, "wb") as file:
                yield file
        else:
            _check_writable(target)
            with _drafted(Path(os.path.realpath(target))) as draft:
                yield draft
    except OSError as error:
        raise TableError(f"cannot write {target}: {error.strerror or error}") from error
