"""Running *shards*, small batches of cases, in this process, on several cores or on Dask."""

import gc
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import count, islice
from time import time
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from ltcn_properties.running.processes import kill_all
from ltcn_ref.model import InputError, Undecided

S = TypeVar("S")
R = TypeVar("R")

_POLL_SECONDS = 1
_MOST_PENDING_PER_WORKER = 8
"""How many shards each worker may finish while an earlier, slow one holds their results back."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """How much to run, and where."""

    examples: int | None
    """How many cases to run. `None` goes on until the time is up."""
    seed: int = 0
    jobs: int = 1
    seconds: float | None = None
    scheduler: str | None = None
    """The address of a Dask scheduler, to run on its workers."""

    def deadline(self) -> float | None:
        """Return when to stop, by the wall clock, which other machines share."""
        return None if self.seconds is None else time() + self.seconds

    def blocks(self, size: int, deadline: float | None) -> Iterator[range]:
        """Yield the indexes of each shard's cases, for as long as there are cases and time."""
        for first in count(0, size):
            last = first + size if self.examples is None else min(first + size, self.examples)
            if first >= last or is_past(deadline):
                return
            yield range(first, last)


def is_past(deadline: float | None) -> bool:
    """Whether the time is up."""
    return deadline is not None and time() >= deadline


class Total(Protocol):
    """The result of a shard, which can be added to the results of others."""

    def add(self, other: Self) -> None:
        """Add the result of one more shard to this one."""


T = TypeVar("T", bound=Total)


class Ending(NamedTuple):
    """Whether a run was cut short, by Ctrl-C or by the loss of its workers."""

    is_interrupted: bool = False
    loss: str = ""
    """How its workers were lost, or "" if they were not."""


def add_up(
    total: T,
    parts: Generator[T, None, None],
    on_part: Callable[[T], None],
    is_enough: Callable[[], bool] = lambda: False,
) -> Ending:
    """Add each result of `run_shards` to `total`, until `is_enough`. Return how the run ended.

    After Ctrl-C, or the loss of the workers, the total holds what was done until then.
    """
    try:
        with closing(parts):
            for part in parts:
                total.add(part)
                on_part(part)
                if is_enough():
                    break
    except KeyboardInterrupt:
        return Ending(is_interrupted=True)
    except Undecided as error:
        return Ending(loss=str(error))
    return Ending()


def run_shards(work: Callable[[S], R], shards: Iterable[S], plan: Plan) -> Generator[R, None, None]:
    """Yield each shard's result, in the order of the shards. Close the iterator to stop early.

    If a worker or the cluster is lost, it gives the results that it has, and raises `Undecided`.
    """
    if plan.jobs == 1 and plan.scheduler is None:
        yield from map(work, shards)
        return
    waiting = iter(shards)
    started: deque[Future[R]] = deque()
    with _cluster(plan) if plan.scheduler else _pool(plan.jobs) as workers:
        try:
            while True:
                running = [future for future in started if not future.done()]
                room = min(
                    workers.width - len(running),
                    _MOST_PENDING_PER_WORKER * workers.width - len(started),
                )
                for shard in islice(waiting, room):
                    started.append(workers.submit(work, shard))
                    running.append(started[-1])
                if not started:
                    return
                if started[0].done():
                    yield started.popleft().result()
                elif not wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    workers.check()
        except workers.losses as error:
            yield from (future.result() for future in started if _has_result(future))
            raise Undecided(workers.what_happened(error)) from None


def _has_result(future: Future[R]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None


class _Workers(NamedTuple):
    submit: Callable[..., Future[Any]]
    width: int
    """How many shards to run at once."""
    losses: tuple[type[BaseException], ...]
    """The exceptions that mean that workers are gone."""
    what_happened: Callable[[BaseException], str]
    check: Callable[[], None] = lambda: None
    """Raises one of `losses` if no worker is left to give a result."""


@contextmanager
def _pool(jobs: int) -> Iterator[_Workers]:
    others = set(multiprocessing.active_children())
    # Forking would copy the threads' locks of z3 and of the progress display.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare_worker)
    lost = "a worker process was lost, perhaps for lack of memory"
    try:
        yield _Workers(pool.submit, jobs, (BrokenProcessPool,), lambda _: lost)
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
    # Shards make many small values and few cycles. Collecting less often saves a tenth of the time.
    gc.set_threshold(50_000)


@contextmanager
def _cluster(plan: Plan) -> Iterator[_Workers]:
    try:
        from ltcn_properties.running.cluster import LOSSES, Cluster, what_happened
    except ImportError:
        raise InputError("a cluster needs the extra 'distributed' of ltcn-ref") from None
    with closing(Cluster(str(plan.scheduler), plan.deadline())) as cluster:
        # Two shards a thread, so that none waits for the network.
        width = 2 * cluster.threads()
        yield _Workers(cluster.submit, width, LOSSES, what_happened, cluster.check)
