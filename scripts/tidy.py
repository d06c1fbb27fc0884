"""Runs clang-tidy on every unit of a build folder:  tidy.py FOLDER

Library headers would take most of its time. Version 22 does not search them, and they are precompiled. A unit
that has passed is skipped until one of its files, its flags, the checks or clang-tidy changes.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIDY = "clang-tidy-22"
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "blockshop-tidy")


def output_of(command: list[str], folder: Path | str = ROOT) -> str:
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def digest(text: str) -> str:
    """The same in every checkout."""
    return hashlib.sha256(text.replace(str(ROOT), "").encode()).hexdigest()


@cache
def digest_of_file(file: Path) -> str:
    return digest(file.read_text(errors="replace"))


def key_of(unit: dict[str, str], settings: str) -> str:
    words = shlex.split(unit["command"])
    rule = output_of([*words[: words.index("-o")], "-M", unit["file"]], unit["directory"])
    files = [Path(unit["directory"], name) for name in shlex.split(rule.replace("\\\n", " "))[1:]]
    return digest("\n".join([settings, unit["command"], *map(digest_of_file, files)]))


def precompile(build: Path) -> list[str]:
    """Returns the arguments that use the header. The units' own flags do not matter to what it includes."""
    header = build / "library_headers.hpp"
    flags = ["-std=c++20", "-DFMT_SHARED", "-DNDEBUG", "-O2", "-fPIC", "-fpch-instantiate-templates"]
    output_of(["clang++-22", *flags, "-x", "c++-header", str(header), "-o", f"{header}.pch"])
    return [
        f"--extra-arg={word}" for word in ("-include-pch", f"{header}.pch", "-Xclang", "-fno-validate-pch")
    ]


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    listed = json.loads((build / "compile_commands.json").read_text())
    units = {
        unit["file"]: unit
        for unit in listed
        if not re.search(r"/nanobind-static|_headers\.dir/", unit["file"])
    }
    settings = output_of([TIDY, "--version"]) + (ROOT / ".clang-tidy").read_text()
    command = [
        TIDY,
        "--quiet",
        "-p",
        str(build),
        "--config-file",
        str(ROOT / ".clang-tidy"),
        *precompile(build),
    ]
    PASSED.mkdir(parents=True, exist_ok=True)

    def passes(unit: dict[str, str]) -> bool:
        mark = PASSED / key_of(unit, settings)
        if mark.exists():
            return True
        run = subprocess.run([*command, unit["file"]], capture_output=True, text=True, check=False)
        if run.returncode != 0:
            print(run.stdout + run.stderr, flush=True)
            return False
        mark.touch()
        return True

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        results = list(threads.map(passes, units.values()))
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
