"""Running shards of work in this process, on several cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, islice
from time import time
from typing import TypeVar

from ltcn_properties.harness.processes import kill_all
from ltcn_ref.model import InputError, Undecided

S = TypeVar("S")
R = TypeVar("R")

_CONNECT_SECONDS = 20


@dataclass(frozen=True, kw_only=True)
class Plan:
    """How much to run, and where."""

    examples: int | None
    """`None` goes on until the time is up."""
    seed: int = 0
    jobs: int = 1
    seconds: float | None = None
    scheduler: str | None = None
    """The address of a Dask scheduler, to run on its workers."""

    def deadline(self) -> float | None:
        """When to stop, by the wall clock, which other machines share."""
        return None if self.seconds is None else time() + self.seconds

    def blocks(self, size: int, deadline: float | None) -> Iterator[range]:
        """The indexes of each shard's cases, for as long as there are cases and time."""
        for first in count(0, size):
            last = first + size if self.examples is None else min(first + size, self.examples)
            if first >= last or is_past(deadline):
                return
            yield range(first, last)


def is_past(deadline: float | None) -> bool:
    """Whether the time is up."""
    return deadline is not None and time() >= deadline


def run_shards(work: Callable[[S], R], shards: Iterable[S], plan: Plan) -> Generator[R, None, None]:
    """Each shard's result as it comes. Close the iterator to stop early."""
    if plan.jobs == 1 and plan.scheduler is None:
        yield from map(work, shards)
        return
    waiting = iter(shards)
    with _cluster(plan.scheduler) if plan.scheduler else _pool(plan.jobs) as (executor, width):
        running: set[Future[R]] = set()
        while running := running | {
            executor.submit(work, shard) for shard in islice(waiting, width - len(running))
        }:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)


@contextmanager
def _pool(jobs: int) -> Iterator[tuple[Executor, int]]:
    others = set(multiprocessing.active_children())
    # Forking would copy the threads' locks of z3 and of the progress display.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare_worker)
    try:
        yield pool, jobs
    except BrokenProcessPool:
        raise Undecided("a worker process was lost, perhaps for lack of memory") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    def leave(*_: object) -> None:
        kill_all()
        os._exit(1)

    # Ctrl-C is the parent's to handle. SIG_IGN would be inherited by the adapters.
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, leave)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("a cluster needs the extra 'distributed' of ltcn-ref") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
            threads = sum(client.nthreads().values())  # type: ignore[no-untyped-call]
            # The scheduler gives a lost worker's shard to another.
            yield client.get_executor(pure=False), 2 * threads  # type: ignore[no-untyped-call]
        except (KilledWorker, TimeoutError) as error:
            raise Undecided(f"the cluster could not run a shard: {error}") from None
