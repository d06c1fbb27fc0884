"""What the tests that start ranks have in common."""

import contextlib
import os
import re
import signal
import subprocess
import time
from pathlib import Path


def mpirun(ranks, *, unbound=True, grace=False):
    """The start of a command line. Without `grace`, a job that fails ends at once."""
    binding = ["--bind-to", "none"] if unbound else []
    haste = [] if grace else ["--mca", "odls_base_sigkill_timeout", "0"]
    return ["mpirun", "--allow-run-as-root", "--oversubscribe", *binding, *haste, "-n", ranks]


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


def process_of_rank(launcher, rank):
    tasks = Path(f"/proc/{launcher.pid}/task").iterdir()
    for child in [child for task in tasks for child in (task / "children").read_text().split()]:
        variables = Path(f"/proc/{child}/environ").read_bytes().split(b"\0")
        if f"OMPI_COMM_WORLD_RANK={rank}".encode() in variables:
            return int(child)
    raise AssertionError(f"rank {rank} is not running")


def signal_rank(launcher, rank, number=signal.SIGKILL):
    os.kill(process_of_rank(launcher, rank), number)
