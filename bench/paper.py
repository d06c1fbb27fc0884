#!/usr/bin/env python3
"""The experiment of Dabah, Bendjoudi, El Baz and AitZai: seconds for 700,000 nodes, as Markdown.

Every figure is a run of `blockshop solve` with all its time given to the tree. The exit status is 1 if PESB
on lanes is not under the paper's K40 in every row.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from harness import BUILD, mpirun, print_heading, print_row

PAPER_NODES = 700_000
PAPER_RANKS = 4


class Published(NamedTuple):
    """Seconds on a Xeon E5640 and a Tesla K40, as the mean of the ten instances of a size."""

    sequential: int
    multi_core: int
    peb: int
    pesb: int


class Size(NamedTuple):
    name: str
    first_instance: int
    published: Published | None


# From "GPU-based two level parallel B&B for the Blocking job shop scheduling problem".
SIZES = [
    Size("15x15", 1, Published(188, 52, 612, 23)),
    Size("20x15", 11, Published(384, 113, 672, 29)),
    Size("20x20", 21, Published(393, 120, 760, 41)),
    Size("30x15", 31, Published(1076, 375, 832, 48)),
    Size("30x20", 41, Published(1127, 447, 1000, 69)),
    Size("50x15", 51, Published(4246, 1454, 1244, 114)),
    Size("50x20", 61, Published(10546, 3728, 1726, 161)),
    Size("100x20", 71, None),
]


@dataclass(frozen=True)
class Scheme:
    heading: str
    command: list[str]
    time_limit: float


@dataclass(frozen=True)
class Timing:
    seconds: float
    nodes_run: int | None  # set if a run was cut short, so that `seconds` is scaled up

    def __str__(self) -> str:
        figure = f"{self.seconds:,.{1 if self.seconds < 100 else 0}f}"
        return figure if self.nodes_run is None else f"~{figure} ({self.nodes_run:,})"


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"BLOCKSHOP_TREE_ONLY": "1"}
    return subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )


def measure(scheme: Scheme, instances: list[str], nodes: int) -> Timing:
    limits = ["--node-limit", str(nodes), "--time-limit", str(scheme.time_limit)]
    seconds, counts = [], []
    for instance in instances:
        done = run([*scheme.command, instance, "--json", *limits])
        if done.returncode != 0:
            sys.exit(f"{scheme.heading} failed on {instance}:\n{done.stderr}")
        result = json.loads(done.stdout)
        if result["nodes"] == 0:
            sys.exit(f"{scheme.heading} bounded no node of {instance} in {scheme.time_limit} s")
        # A GPU that fails leaves its work to the cores, whose time must not pass for its own.
        if "cuda" in scheme.command and result["gpu_nodes"] != result["nodes"]:
            sys.exit(f"{scheme.heading} lost its GPU on {instance}:\n{done.stderr}")
        seconds.append(result["seconds"] * PAPER_NODES / result["nodes"])
        counts.append(result["nodes"])
    return Timing(statistics.mean(seconds), min(counts) if min(counts) < PAPER_NODES else None)


def list_schemes(arguments: argparse.Namespace) -> tuple[dict[str, Scheme], list[str]]:
    """The schemes that can run here, and why the others cannot."""

    def solve(device: str, scheme: str, threads: int = 1) -> list[str]:
        options = ["--device", device, "--scheme", scheme, "--threads", str(threads)]
        return [str(arguments.program), "solve", *options]

    short, long = arguments.short_limit, arguments.long_limit
    schemes = {"sequential": Scheme("sequential", solve("cpu", "sequential"), short)}
    omissions = []
    if shutil.which("mpirun"):
        command = [*mpirun(PAPER_RANKS), *solve("cpu", "sequential")]
        schemes["ranks"] = Scheme(f"{PAPER_RANKS} processes", command, short)
    else:
        omissions.append("Processes were not timed: mpirun is not found.")
    heading = f"PESB on lanes, {arguments.threads} threads"
    schemes["lanes"] = Scheme(heading, solve("cpu", "pesb", arguments.threads), long)
    probe = run([*solve("cuda", "pesb"), "ta01", "--node-limit", "1"])
    if probe.returncode == 0:
        schemes["peb"] = Scheme("PEB on GPU", solve("cuda", "peb"), short)
        schemes["pesb"] = Scheme("PESB on GPU", solve("cuda", "pesb"), long)
    else:
        omissions.append(f"No GPU was timed ({probe.stderr.rpartition('error: ')[2].strip()}).")
    return schemes, omissions


def describe_machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    return f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def print_table(schemes: dict[str, Scheme], arguments: argparse.Namespace) -> list[str]:
    """Returns the sizes on which the lanes are not under the K40."""
    headings = ["size", *(scheme.heading for scheme in schemes.values()), "lanes' speed-up"]
    headings += ["GPU's speed-up"] if "pesb" in schemes else []
    headings += ["paper: sequential", "paper: multi-core", "paper: PEB, K40", "paper: PESB, K40"]
    print_heading(*headings)
    missed = []
    for size in (size for size in SIZES if size.name in arguments.sizes):
        instances = [f"ta{size.first_instance + index:02}" for index in range(arguments.instances)]
        timings = {key: measure(scheme, instances, arguments.nodes) for key, scheme in schemes.items()}
        baseline = timings["sequential"].seconds
        speed_ups = [f"{baseline / timings[key].seconds:.1f}" for key in ("lanes", "pesb") if key in timings]
        published = [f"{seconds:,}" for seconds in size.published] if size.published else ["-"] * 4
        print_row(size.name, *timings.values(), *speed_ups, *published)
        if size.published and timings["lanes"].seconds >= size.published.pesb:
            missed.append(size.name)
    return missed


def parse_arguments() -> argparse.Namespace:
    names = [size.name for size in SIZES]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--program", type=Path, default=BUILD / "blockshop")
    add("--sizes", nargs="+", choices=names, default=names, metavar="SIZE", help=", ".join(names))
    add("--instances", type=int, choices=range(1, 11), default=1, metavar="1..10", help="of each size (1)")
    add("--threads", type=int, default=2, help="for PESB on lanes (2)")
    add("--nodes", type=int, default=PAPER_NODES, help="fewer make a quick trial")
    add("--short-limit", type=float, default=5, metavar="S", help="for a run without PESB (5)")
    add("--long-limit", type=float, default=180, metavar="S", help="for a run with PESB (180)")
    arguments = parser.parse_args()
    if not shutil.which(arguments.program):
        parser.error(f"{arguments.program} is not built: run scripts/run --version")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    schemes, omissions = list_schemes(arguments)
    which = "first instance" if arguments.instances == 1 else f"mean of {arguments.instances} instances"
    print(f"Seconds for {PAPER_NODES:,} nodes, {which} of each Taillard size, on {describe_machine()}.")
    missed = print_table(schemes, arguments)
    notes = [
        "`~S (N)`: only N nodes were run, and the time is scaled up from them.",
        "Speed-ups are over our own sequential search.",
        "The paper's figures are from other hardware (Xeon E5640, Tesla K40) and other trees: it branches "
        "by another rule and starts with no upper bound. They are means of ten instances. It has no 100x20.",
        *omissions,
        f"PESB on lanes is NOT under the K40's time on {', '.join(missed)}."
        if missed
        else "PESB on lanes is under the K40's time in every row that has one.",
    ]
    print("", *(f"- {note}" for note in notes), sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
