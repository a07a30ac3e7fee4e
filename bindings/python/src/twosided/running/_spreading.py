"""Work on local threads or on a Dask cluster. Results come in the items' order either way."""

import logging
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from .. import Error
from .._errors import whole_number

S = TypeVar("S")
T = TypeVar("T")

_CONNECT_SECONDS = 10
# Items under way for each thread: enough to leave none idle.
_AHEAD = 2
_MOST_THREADS_UNASKED = 8


def local_threads(asked: int | None) -> int:
    if asked is None:
        return min(os.cpu_count() or 1, _MOST_THREADS_UNASKED)
    return whole_number(asked, "threads", least=1)


def seeds_from(first: int, count: int) -> Iterator[int]:
    return ((first + at) % 2**64 for at in range(count))


def _results(submit: Callable[[int], Any], items: Iterable[int], ahead: int) -> Iterator[Any]:
    futures: deque[Any] = deque()
    for item in items:
        futures.append(submit(item))
        if len(futures) >= ahead:
            yield futures.popleft().result()
    while futures:
        yield futures.popleft().result()


def on_threads(work: Callable[[int], T], items: Iterable[int], threads: int) -> Iterator[T]:
    pool = ThreadPoolExecutor(threads)
    try:
        yield from _results(lambda item: pool.submit(work, item), items, _AHEAD * threads)
    finally:
        pool.shutdown(cancel_futures=True)


def on_cluster(
    work: Callable[[S, int], T], shared: S, items: Iterable[int], scheduler: str
) -> Iterator[T]:
    """`shared` is sent once, rather than with each item."""
    try:
        from distributed import Client
    except ImportError:
        raise Error('--scheduler needs Dask: pip install "twosided[dask]"') from None
    # Dask would log the traceback of each failure that is reported below.
    logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
    try:
        with Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
            [sent] = client.scatter([shared], hash=False, direct=False)
            submit = partial(client.submit, work, sent, pure=False)
            yield from _results(submit, items, _AHEAD * sum(client.nthreads().values()))
    except Exception as error:
        # A worker can fail in any way, and its error is raised here.
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise Error(
            f"the draws failed on --scheduler {scheduler}: {cause}\n"
            "Check the address, and that every worker has this version of twosided."
        ) from error
