"""Fixtures for all pytest suites. The programs come from $BLOCKSHOP_BUILD, by default build/."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


class Program:
    """A built program. `path` is its file. Arguments may be numbers and paths."""

    def __init__(self, path):
        self.path = path

    def __call__(self, *arguments, status=0, timeout=120, **options):
        """Runs it to the end and asserts its exit status, unless that is None."""
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("stderr", subprocess.PIPE)
        command = [str(self.path), *map(str, arguments)]
        run = subprocess.run(command, check=False, encoding="utf-8", timeout=timeout, **options)
        assert status in (None, run.returncode), f"{command} exited {run.returncode}:\n{run.stderr}"
        return run

    def json(self, *arguments, **options):
        """Runs it with --json and returns the parsed output."""
        return json.loads(self(*arguments, "--json", **options).stdout)


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def build():
    return (ROOT / os.environ.get("BLOCKSHOP_BUILD", "build")).resolve()


@pytest.fixture(scope="session")
def program(build):
    """Finds a program by name, as in program("blockshop-emulated")."""

    def find(name):
        if not (build / name).is_file():
            pytest.fail(f"{build / name} is not built: run scripts/test, or set BLOCKSHOP_BUILD")
        return Program(build / name)

    return find


@pytest.fixture(scope="session")
def blockshop(program):
    return program("blockshop")


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances and sample files beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("../shared is absent")
    return SHARED


@pytest.fixture(scope="session")
def check_plan(blockshop):
    """Asserts that a JSON plan file is valid for an OR-Library file.

    It asks `blockshop verify` and, where ../shared is present, the independent checker there.
    """

    def check(instance, plan, swaps=True):
        rule = [] if swaps else ["--no-swap"]
        assert blockshop("verify", instance, plan, *rule).stdout.startswith("valid")
        second = SHARED / "tools" / "check_plan.py"
        if second.is_file():
            assert Program(sys.executable)(second, instance, plan, *rule).stdout.startswith("valid")

    return check


@pytest.fixture(scope="session")
def check_result(blockshop, tmp_path_factory):
    """The same for a result and a shop with rules, both as dicts. It also checks the result's value."""
    second = SHARED / "tools" / "check_shop_plan.py"
    checker = runpy.run_path(str(second)) if second.is_file() else None
    plan = tmp_path_factory.mktemp("checked") / "plan.json"

    def check(shop, result):
        plan.write_text(json.dumps(result))
        rule = [] if result["swaps"] else ["--no-swap"]
        verdict = blockshop("verify", "-", plan, *rule, input=json.dumps(shop)).stdout
        assert verdict.endswith(f" {result['objective']} {result['value']}\n")
        if checker:
            values = checker["check"](checker["Shop"](shop), result, result["swaps"])
            assert values[result["objective"]] == result["value"]

    return check
