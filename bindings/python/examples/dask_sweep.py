"""Counts the uniform markets in which some proposer can help all receivers, with Dask.

    python dask_sweep.py --markets 10000 --sizes 4 10 20 [--scheduler ADDRESS]

Market number i of a seed is the same wherever it is drawn, so a task is only a range of
numbers, and the counts do not depend on how the ranges are spread.
"""

import argparse
from contextlib import ExitStack

from distributed import Client, LocalCluster

import twosided


def count_helped(size: int, seed: int, indices: range) -> int:
    markets = (twosided.Market.random(size, size, seed=seed, index=index) for index in indices)
    audits = (market.audit(receivers=[]) for market in markets)
    return sum(any(report.gain for report in audit.proposers.values()) for audit in audits)


def sweep(client: Client, sizes: list[int], markets: int, seed: int) -> dict[int, int]:
    batches = [range(markets)[first : first + 250] for first in range(0, markets, 250)]
    tasks = {
        size: [client.submit(count_helped, size, seed, batch) for batch in batches]
        for size in sizes
    }
    return {size: sum(client.gather(futures)) for size, futures in tasks.items()}


def local_cluster(workers: int) -> LocalCluster:
    """Worker processes that listen on the loopback interface only, with no dashboard."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # The scheduler serves health checks over HTTP all the same: on any free port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="+", default=[4, 10, 20], help="agents a side")
    parser.add_argument("--markets", type=int, default=2000, help="markets of each size")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2, help="processes of the local cluster")
    parser.add_argument("--scheduler", help="a running scheduler, in place of a local cluster")
    options = parser.parse_args()
    with ExitStack() as stack:
        cluster = options.scheduler or stack.enter_context(local_cluster(options.workers))
        client = stack.enter_context(Client(cluster))
        counts = sweep(client, options.sizes, options.markets, options.seed)
    print("size,markets,helped")
    for size, helped in counts.items():
        print(f"{size},{options.markets},{helped}")


if __name__ == "__main__":
    main()
