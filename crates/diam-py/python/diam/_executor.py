"""Hands ranges of source vertices to an executor, which does all of the scheduling."""

import os
import sys
from concurrent.futures import FIRST_EXCEPTION, Executor, wait
from itertools import pairwise
from typing import Any

from ._native import Job, Network
from ._options import Client, Request

_TICK_SECONDS = 0.05
# The sources that one sweep searches from at once. A smaller part costs nearly as much.
_SWEEP = 512
# A cluster holds the network already, so it can afford spare tasks to even out the load.
_TASKS_PER_CLUSTER_THREAD = 4


def in_parts(
    executor: Executor | Client,
    count: int | None,
    network: Network,
    job: Job,
    request: Request,
) -> list[bytes]:
    """The parts of the answer, for `Network.merge`. Labels never leave this process."""
    client = _dask_client(executor)
    if isinstance(executor, Executor):
        pool = executor
    elif client is not None:
        pool = client.get_executor()
    else:
        raise TypeError(f"expected an Executor or a Dask client, not {type(executor).__name__}")

    sent: Any = network
    if client is None:
        # A task carries the network, so one task for each worker sends it to each once.
        tasks = getattr(pool, "_max_workers", None) or os.cpu_count() or 1
    else:
        tasks = _TASKS_PER_CLUSTER_THREAD * max(1, sum(client.nthreads().values()))
        [sent] = client.scatter([network], hash=False)
    n = network.vertices
    count = max(1, min(tasks, -(-n // _SWEEP)) if count is None else min(count, n))

    futures = []
    try:
        for first, end in pairwise(n * at // count for at in range(count + 1)):
            futures.append(pool.submit(_part, sent, job.for_worker(), request, first, end))
        pending = set(futures)
        while pending:
            done, pending = wait(pending, _TICK_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            job.check()
    except BaseException:
        job.cancel()
        for future in futures:
            future.cancel()
        raise
    return [future.result() for future in futures]


def _part(network: Network, job: Job, request: Request, first: int, end: int) -> bytes:
    return network.part(job, request, first, end)


def _dask_client(executor: object) -> Any:
    """The client that `executor` is or belongs to, if any."""
    clients = getattr(sys.modules.get("distributed"), "Client", ())
    candidates = (executor, getattr(executor, "_client", None))
    return next((client for client in candidates if isinstance(client, clients)), None)
