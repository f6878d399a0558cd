import os
import signal

import pytest
from distributed import Client, LocalCluster

from verify import certify
from verify.provers.cluster import dask_executor


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **options) as running:
        yield running


def test_a_run_survives_the_end_of_a_worker(cluster, cli):
    with Client(cluster, set_as_default=False) as client:
        victims = list(client.run(os.getpid).values())[:1]

    def end_one(done, *_):
        if done >= 5 and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    with dask_executor(cluster.scheduler_address) as (executor, threads):
        report = certify(only=["three-cycle"], executor=executor, jobs=threads, progress=end_one)
    assert (report.status, victims) == ("holds", [])
    assert cli("certify --only tightness --scheduler", cluster.scheduler_address).status == 0


def test_a_malformed_address(cli):
    ended = cli("certify --scheduler nonsense://127.0.0.1:1")
    assert ended.status == 2
    assert ended.err.startswith("error: scheduler: cannot connect")
