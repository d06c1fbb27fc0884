"""What the tests of mpirun, network namespaces and SLURM have in common."""

import contextlib
import os
import re
import signal
import subprocess
import time
from pathlib import Path

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "odls_base_sigkill_timeout", "0"]


def wait_until(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


def saved_nodes(checkpoint):
    return int(re.search(r"^nodes (\d+)$", checkpoint.read_text(), re.M)[1]) if checkpoint.exists() else -1


def run(*command, **options):
    options.setdefault("timeout", 120)
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, f"{command} exited {done.returncode}:\n{done.stdout}{done.stderr}"
    return done


@contextlib.contextmanager
def running(*command, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    with subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def signal_rank(launcher, rank, number=signal.SIGKILL):
    tasks = Path(f"/proc/{launcher.pid}/task").iterdir()
    for child in [child for task in tasks for child in (task / "children").read_text().split()]:
        if f"OMPI_COMM_WORLD_RANK={rank}".encode() in Path(f"/proc/{child}/environ").read_bytes().split(
            b"\0"
        ):
            os.kill(int(child), number)
            return
    raise AssertionError(f"rank {rank} is not running")
