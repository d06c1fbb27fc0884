"""Where the benchmarks' shops come from: the program makes them, or the user names a folder with --data."""

import argparse
import csv
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from harness import BUILD, PROGRAM, ROOT


def existing_folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text} is not a folder")
    return Path(text)


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        type=existing_folder,
        metavar="DIR",
        help="a folder with public shops as NAME.txt, at any depth; docs/benchmarks.md names the source",
    )


def generate(stem: str, *arguments: object) -> Path:
    path = BUILD / "bench" / f"{stem}.txt"
    path.parent.mkdir(exist_ok=True)
    path.write_text(subprocess.check_output([*PROGRAM, "generate", *map(str, arguments)], text=True))
    return path


def generated(jobs: int, machines: int, seed: int) -> Path:
    return generate(f"{jobs}x{machines}-{seed}", "--jobs", jobs, "--machines", machines, "--seed", seed)


def patterned(pattern: str, jobs: int, machines: int, seed: int) -> Path:
    size = ["--jobs", jobs, "--machines", machines, "--seed", seed]
    return generate(f"{pattern}-{jobs}x{machines}-{seed}", "--pattern", pattern, *size)


def side_by_side(stem: str, cells: Iterable[Path]) -> Path:
    """One shop with each of these generated ones as a cell."""
    rows: list[str] = []
    machines = 0
    for cell in cells:
        counts, *jobs = (line.split() for line in cell.read_text().splitlines() if not line.startswith("#"))
        for job in jobs:
            steps = zip(job[::2], job[1::2], strict=True)
            rows.append(" ".join(f"{machines + int(machine)} {time}" for machine, time in steps))
        machines += int(counts[1])
    path = BUILD / "bench" / f"{stem}.txt"
    path.write_text("\n".join([f"{len(rows)} {machines}", *rows, ""]))
    return path


def find(name: str, data: Path | None) -> Path | None:
    if re.fullmatch(r"(ta|tfs)\d+", name):
        return generate(name, name)
    return min(data.rglob(f"{name}.txt"), default=None) if data else None


def public(names: Iterable[str], data: Path | None, *, required: bool = False) -> dict[str, Path]:
    """The files of these shops. Any that cannot be had is left out with a note, or an error if required."""
    found = {name: find(name, data) for name in names}
    if missing := [name for name, file in found.items() if file is None]:
        listed = ", ".join(missing[:5]) + (f" and {len(missing) - 5} more" if len(missing) > 5 else "")
        cause = f"not in {data}" if data else "not available without --data DIR"
        if required:
            raise SystemExit(f"error: {cause}: {listed}")
        print(f"note: left out, as {cause}: {listed}", file=sys.stderr)
    return {name: file for name, file in found.items() if file}


def reference(table: str) -> dict[str, dict[str, str]]:
    """A table of figures in bench/, by instance."""
    with (ROOT / "bench" / f"{table}.csv").open() as file:
        return {row["instance"]: row for row in csv.DictReader(file)}
