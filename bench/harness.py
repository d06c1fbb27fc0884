"""What the benchmarks share: running the solver, and printing tables."""

import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / os.environ.get("BLOCKSHOP_BUILD", "build")
PROGRAM = (str(BUILD / "blockshop"),)

SECONDS_IN = {"s": 1, "min": 60, "h": 3600, "d": 86400}


@dataclass(frozen=True)
class Row:
    """A row of the progress table."""

    seconds: float
    makespan: int
    proof_seconds_left: float | None
    improved: str


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]
    progress: list[Row]
    wall_seconds: float
    peak_mib: float

    @property
    def makespan(self) -> int:
        return int(self.result["makespan"])

    @property
    def seconds(self) -> float:
        """By the solver's clock, which includes reading the shop and starting MPI."""
        return float(self.result["seconds"])


def parse_progress(text: str) -> list[Row]:
    rows = []
    for seconds, makespan, rest in re.findall(r"^ *([\d.]+)s +(\d+) +\d+ +\S+ +\S+ +(.*)$", text, re.M):
        left = re.match(r"([\d.]+) ?(s|min|h|d)", rest)
        seconds_left = float(left[1]) * SECONDS_IN[left[2]] if left else None
        rows.append(Row(float(seconds), int(makespan), seconds_left, rest.partition("  ")[2].strip()))
    return rows


def solve(instance: Path | str, *options: object, program: Sequence[str] = PROGRAM) -> Run:
    command = [*program, "solve", str(instance), "--json", *map(str, options)]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        began = time.monotonic()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        wall_seconds = time.monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        log.seek(0)
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(command)} exited {process.returncode}:\n{log.read()}")
        return Run(json.load(output), parse_progress(log.read()), wall_seconds, usage.ru_maxrss / 1024)


def prove(instance: Path | str, *options: object, program: Sequence[str] = PROGRAM) -> Run:
    return solve(instance, "--time-limit", "none", *options, program=program)


def mpirun(ranks: int) -> list[str]:
    """The start of a command line."""
    return ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]


def median_run(runs: Iterable[Run]) -> Run:
    ordered = sorted(runs, key=lambda run: run.seconds)
    return ordered[len(ordered) // 2]


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def percent_off(values_and_bases: Iterable[tuple[float, float]]) -> str:
    """The mean of each value's distance from its base."""
    return f"{statistics.mean(value / base - 1 for value, base in values_and_bases):+.1%}"
