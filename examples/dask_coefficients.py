"""Factors the coefficient of each integral `j[k]` in an amplitude, on a Dask cluster.

usage: dask_coefficients.py [COUNT [SCHEDULER]]

With no scheduler address it starts two processes on this machine's loopback interface.
"""

import sys

import dask.bag
from dask.distributed import Client, LocalCluster

import mathilda


def connect(scheduler: str | None) -> Client:
    cluster = scheduler or LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )
    return Client(cluster)


def main(count: int, scheduler: str | None) -> None:
    amplitude = mathilda.eval(f"Sum[j[k]/(d - k) - j[k]/(d + k), {{k, {count}}}]")
    # Each term is then one integral times its coefficient.
    terms = mathilda.call("Collect", amplitude, mathilda.parse("_j")).args
    with connect(scheduler):
        # Expressions travel as pickles. Few large partitions keep the scheduler's share of the time small.
        results = dask.bag.from_sequence(terms, npartitions=8).map(mathilda.factor).compute()
    total = mathilda.call("Plus", *results)
    print(len(total.args), mathilda.call("Coefficient", total, mathilda.parse(f"j[{count}]")))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2] if sys.argv[2:] else None)
