"""Shards come back in order, and a run that loses its workers ends with what it has."""

import itertools
import signal
import subprocess
import time

import pytest

from ltcn_properties.running.campaign import Plan, run_shards
from ltcn_ref import Undecided


def test_results_come_in_the_order_of_the_shards():
    commands = ["sleep 1; echo slow", "echo quick", "echo last"]
    results = run_shards(subprocess.getoutput, commands, Plan(examples=3, jobs=2))
    assert list(results) == ["slow", "quick", "last"]


def test_a_lost_process_leaves_the_run_undecided():
    with pytest.raises(Undecided, match="worker process was lost"):
        list(run_shards(signal.raise_signal, [signal.SIGKILL], Plan(examples=1, jobs=2)))


@pytest.mark.parametrize("lost", ["worker", "scheduler"])
def test_a_lost_cluster_gives_the_results_so_far(lost):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    settings |= {"n_workers": 1, "threads_per_worker": 1, "processes": False}
    # Otherwise the cluster itself spends half a minute looking for its scheduler when it closes.
    impatient = pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "2s"})
    with impatient, distributed.LocalCluster(**settings) as cluster:
        # Once its time is up, a run does not wait for a lost worker to restart.
        plan = Plan(examples=None, seconds=0, scheduler=cluster.scheduler_address)
        results = run_shards(time.sleep, itertools.repeat(0.05), plan)
        assert [next(results), next(results)] == [None, None]
        cluster.sync((cluster.workers[0] if lost == "worker" else cluster.scheduler).close)
        with pytest.raises(Undecided, match="cluster"):
            list(results)
