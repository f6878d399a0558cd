import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest

from proofs import Algebra, Claim, real
from solver import InputError
from verify import certify
from verify.provers import workers as provers

t = real("t")
CLAIMS = [
    Claim(id=f"c{k}", statement="", obligations=[Algebra(name="n", given=[t > k], goal=2 * t > 2 * k)])
    for k in (7001, 7002)
]
EQUICERT = [sys.executable, "-c", "from verify.cli import main; main()"]


def statuses(report):
    return [claim["status"] for claim in report.document["claims"]]


def sabotage(monkeypatch, action):
    """The first query of c7001 meets this action in the worker."""
    script = f"""
import os, runpy, sys, time
def lines(stream):
    for line in stream:
        if "14002" in line and "(not " in line and "z3" in line:
            {action}
        yield line
sys.stdin = lines(sys.stdin)
runpy.run_path({provers.WORKER[-1]!r}, run_name="__main__")
"""
    monkeypatch.setattr(provers, "WORKER", [sys.executable, "-c", script])
    monkeypatch.setattr(provers, "GRACE_SECONDS", 2)


@pytest.mark.parametrize(
    ("action", "reason"),
    [("os.abort()", "ended with status"), ("time.sleep(600)", "no answer within"), ("sys.modules['z3'] = None", "z3")],
    ids=["crash", "hang", "missing"],
)
def test_a_broken_prover_never_passes(monkeypatch, action, reason):
    sabotage(monkeypatch, action)
    report = certify(CLAIMS, timeout=3, jobs=1)
    assert statuses(report)[0] == report.status == "undecided"
    assert reason in report.document["claims"][0]["reason"]
    if "None" not in action:
        open_ = [o for claim in report.document["claims"] for o in claim["obligations"] if o["status"] != "holds"]
        assert len(open_) == 1


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))])
def test_any_executor(pool):
    with pool(2) as executor:
        assert statuses(certify(CLAIMS, executor=executor)) == ["holds", "holds"]
    assert "the executor failed" in certify(CLAIMS, executor=executor).document["claims"][0]["reason"]


def test_an_interrupted_run_resumes(tmp_path):
    def interrupt(done, *_):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        certify(CLAIMS, out=tmp_path, progress=interrupt)
    assert os.listdir(tmp_path) == ["journal.jsonl"]
    with open(tmp_path / "journal.jsonl", "a") as journal:
        journal.write('{"key": "torn')
    report = certify(CLAIMS, out=tmp_path, resume=True)
    assert report.status == "holds"
    assert report.document["run"]["reused_answers"] >= 6
    assert not (tmp_path / "journal.jsonl").exists()


def test_a_changed_claim_reuses_no_answer(tmp_path):
    with pytest.raises(ZeroDivisionError):
        certify(CLAIMS, out=tmp_path, progress=lambda done, total, _: 1 / (total - done))
    changed = Claim(id="c7001", statement="", obligations=[Algebra(name="n", given=[t > 1], goal=2 * t > 14002)])
    assert certify([changed], out=tmp_path, resume=True).status == "refuted"


def processes_with(marker):
    def marked(folder):
        try:
            return marker.encode() in (folder / "environ").read_bytes()
        except OSError:
            return False

    return [folder.name for folder in Path("/proc").glob("[0-9]*") if marked(folder)]


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="needs /proc")
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGHUP, 129)])
def test_a_signal_leaves_no_process_and_no_half_written_file(tmp_path, number, status):
    journal, marker = tmp_path / "journal.jsonl", f"marker{tmp_path}"
    run = subprocess.Popen(
        [*EQUICERT, "certify", "--out", tmp_path],
        env=os.environ | {"MARKER": marker},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    while run.poll() is None and not (journal.exists() and journal.stat().st_size):
        time.sleep(0.05)
    assert len(processes_with(marker)) > 1
    run.send_signal(number)
    assert b"Traceback" not in run.communicate()[1]
    assert (run.returncode, processes_with(marker), os.listdir(tmp_path)) == (status, [], ["journal.jsonl"])
    assert all(json.loads(line)["key"] for line in journal.read_text().splitlines())


def test_queries_are_the_same_text_in_every_run():
    def hashes(seed):
        command = [*EQUICERT, "certify", "--only", "one-below", "--json"]
        out = subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True, check=True).stdout
        proofs = [o for claim in json.loads(out)["claims"] for o in claim["obligations"] if o["role"] == "proof"]
        return [obligation["query"]["sha256"] for obligation in proofs]

    assert hashes("1") == hashes("2")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"jobs": 0}, "jobs: must be"),
        ({"timeout": float("nan")}, "timeout: must be"),
        ({"resume": True}, "resume: needs"),
        ({"shard": (3, 2)}, "shard: must be"),
        ({"shard": (3, 3)}, "3 shards are too many for 2 claims"),
        ({"only": ["tightnes"]}, "did you mean 'tightness'"),
        ({"claims": []}, "there is none to check"),
        ({"claims": [CLAIMS[0], Claim(id="c7001", statement="", obligations=CLAIMS[1].obligations)]}, "two claims"),
        ({"claims": [Claim(id="a", statement="", obligations=CLAIMS[0].obligations, premises=["a"])]}, "each other"),
        ({"claims": [Claim(id="a", statement="", obligations=CLAIMS[0].obligations, premises=["b"])]}, "no claim has"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        certify(**{"claims": CLAIMS} | options)
