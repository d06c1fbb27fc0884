"""Shops as text, and runs in the background."""

import signal
import subprocess
import time
from contextlib import contextmanager

PAPER = "0:5 1:3 2:8 / 1:8 0:2 2:7"
RING = "0:3 1:3 / 1:3 0:3"


def routes_of(jobs):
    """`jobs` is machine:time pairs, with a slash between jobs."""
    return [[tuple(map(int, step.split(":"))) for step in job.split()] for job in jobs.split("/")]


def write_shop(folder, jobs, name="shop.txt"):
    routes = routes_of(jobs) if isinstance(jobs, str) else jobs
    machines = 1 + max(machine for route in routes for machine, _ in route)
    rows = [" ".join(f"{machine} {time}" for machine, time in route) for route in routes]
    (folder / name).write_text("\n".join([f"{len(routes)} {machines}", *rows, ""]))
    return folder / name


def generate_shop(blockshop, folder, jobs, machines, seed=1):
    file = folder / f"{jobs}x{machines}-{seed}.txt"
    file.write_text(blockshop("generate", "--jobs", jobs, "--machines", machines, "--seed", seed).stdout)
    return file


def read_routes(file):
    rows = [list(map(int, line.split())) for line in file.read_text().splitlines() if line[0] != "#"]
    return [list(zip(row[::2], row[1::2], strict=True)) for row in rows[1:]]


def json_shop(routes, **of_every_step):
    """A shop with these routes, as a dict to which rules can be added."""
    jobs = [[{"machine": str(m), "duration": time} | of_every_step for m, time in route] for route in routes]
    return {"jobs": [{"name": str(index), "steps": steps} for index, steps in enumerate(jobs)]}


def heed_signals():
    """Under nohup, or in the background of a script, the tests inherit these as ignored."""
    for number in [signal.SIGINT, signal.SIGHUP]:
        signal.signal(number, signal.SIG_DFL)


@contextmanager
def running(blockshop, *arguments):
    command = [blockshop.path, *map(str, arguments)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, preexec_fn=heed_signals, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
