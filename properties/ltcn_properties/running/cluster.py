"""A connection to a Dask cluster, which notices when the scheduler or every worker is gone."""

from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from contextlib import suppress
from time import time
from typing import Any, TypeVar

from distributed import Client, KilledWorker
from distributed.comm.core import CommClosedError

from ltcn_ref.model import InputError, Undecided

R = TypeVar("R")

_CONNECT_SECONDS = 20
_REPLY_SECONDS = 10
"""How long the scheduler may take to say who its workers are."""
_RESTART_SECONDS = 8
"""How long to wait when no worker is left. Dask restarts a dead one within a few seconds."""
_CLOSE_SECONDS = 2
_NO_SCHEDULER = "the cluster's scheduler was lost"


class ClusterLost(Undecided):
    """Nothing is left to run the shards."""


LOSSES = (ClusterLost, KilledWorker, CancelledError, CommClosedError)


def what_happened(error: BaseException) -> str:
    """Describe one of the `LOSSES` in words."""
    if isinstance(error, ClusterLost):
        return str(error)
    if isinstance(error, KilledWorker):
        return "the cluster lost each worker that tried a shard, perhaps for lack of memory"
    return _NO_SCHEDULER


class Cluster:
    """A client of a Dask cluster. If one worker is lost, Dask gives its shards to another."""

    def __init__(self, address: str, deadline: float | None) -> None:
        connect: Any = Client
        try:
            self._client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        self._executor: Executor = self._client.get_executor(pure=False)
        self._deadline = float("inf") if deadline is None else deadline
        self._last_seen_a_worker = time()

    def submit(self, work: Callable[[Any], R], shard: Any) -> Future[R]:
        """Start a shard."""
        try:
            return self._executor.submit(work, shard)
        except Exception:
            # What a closed client raises differs between releases of Dask.
            self._threads_now()
            raise

    def threads(self) -> int:
        """Wait for a worker, and return how many threads the workers have."""
        seconds = max(1, min(_CONNECT_SECONDS, self._deadline - time()))
        try:
            self._client.wait_for_workers(1, timeout=seconds)
        except TimeoutError:
            raise ClusterLost("the cluster has no workers") from None
        # If that worker has just left again, `check` will notice.
        return max(1, self._threads_now())

    def check(self) -> None:
        """Raise `ClusterLost` if the scheduler is gone, or no worker is seen for too long."""
        if self._threads_now():
            self._last_seen_a_worker = time()
        elif time() >= min(self._last_seen_a_worker + _RESTART_SECONDS, self._deadline):
            raise ClusterLost("every worker has left the cluster")

    def close(self) -> None:
        """Disconnect, without waiting for a scheduler that does not reply."""
        with suppress(OSError, TimeoutError, CancelledError):
            self._client.close(timeout=_CLOSE_SECONDS)

    def _threads_now(self) -> int:
        if self._client.status == "running":
            # Dask's own thread may set the client's scheduler to `None` at any moment.
            with suppress(OSError, TimeoutError, CancelledError, AttributeError):
                return sum(self._client.nthreads(callback_timeout=_REPLY_SECONDS).values())
        raise ClusterLost(_NO_SCHEDULER)
