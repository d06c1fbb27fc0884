"""The tiny shops in ../shared/cases get their optimum, and a plan that the independent checker passes.

Two ranks and the emulated GPUs run a sample of them, or all with BLOCKSHOP_ALL_CASES=1.
"""

import json
import os
import runpy

import pytest
from launching import mpirun, run

FILES = ["tiny_time.jsonl", "tiny_capacity.jsonl"]


def changes_to_the_past(case, operations):
    now = case["now"]
    earlier = {(old["job"], old["step"]): old for old in case["start_from"]["operations"]}
    for new in operations:
        old = earlier.get((new["job"], new["step"]))
        if old is None or old["start"] >= now:
            kept = new["start"] >= now
        else:
            kept = all(new.get(key, 0) == old.get(key, 0) for key in ["machine", "unit", "start"])
            kept &= new["leave"] == old["leave"] if old["leave"] < now else new["leave"] >= now
        if not kept:
            yield new


@pytest.fixture
def faults_in(shared, tmp_path):
    """By seed: what is wrong with the answers to every `stride`th case of a file."""
    checker = runpy.run_path(str(shared / "tools/check_shop_plan.py"))

    def check(case, command):
        (tmp_path / "shop.json").write_text(json.dumps(case["shop"]))
        flags = ["--json", "--objective", case["objective"], *([] if case["swaps"] else ["--no-swap"])]
        if "now" in case:
            (tmp_path / "earlier.json").write_text(json.dumps(case["start_from"]))
            flags += ["--start-from", "earlier.json", "--now", case["now"]]
        done = run(*command, "shop.json", *flags, cwd=tmp_path)
        assert done.returncode == (4 if case["optimum"] is None else 0), done.stderr
        result = json.loads(done.stdout)
        if case["optimum"] is None:
            assert (result["status"], result.get("operations")) == ("infeasible", None)
            return
        assert (result["status"], result["value"]) == ("optimal", case["optimum"])
        values = checker["check"](checker["Shop"](case["shop"]), result, case["swaps"])
        assert values[case["objective"]] == result["lower_bound"] == case["optimum"]
        assert "now" not in case or list(changes_to_the_past(case, result["operations"])) == []

    def faults(file, *command, stride=1):
        cases = [json.loads(line) for line in (shared / "cases" / file).read_text().splitlines()]
        assert len(cases) > 100
        found = {}
        for case in cases[:: 1 if os.environ.get("BLOCKSHOP_ALL_CASES") else stride]:
            try:
                check(case, command)
            except (AssertionError, checker["Invalid"]) as fault:
                found[case["seed"]] = str(fault)
        return found

    return faults


@pytest.mark.parametrize("file", FILES)
def test_alone(faults_in, blockshop, file):
    assert faults_in(file, blockshop.path, "solve") == {}


@pytest.mark.parametrize("file", FILES)
def test_on_two_ranks(faults_in, blockshop, build, file):
    if "BLOCKSHOP_MPI:BOOL=OFF" in (build / "CMakeCache.txt").read_text():
        pytest.skip("this build has no MPI")
    assert faults_in(file, *mpirun(2), blockshop.path, "solve", stride=15) == {}


@pytest.mark.parametrize("file", FILES)
@pytest.mark.parametrize(("name", "stride"), [("blockshop-emulated", 10), ("blockshop-ptx", 20)])
def test_by_a_gpus_tree_alone(faults_in, program, build, monkeypatch, file, name, stride):
    if name == "blockshop-ptx" and not (build / "ptxas.txt").is_file():
        pytest.skip("this build has no CUDA support")
    monkeypatch.setenv("BLOCKSHOP_TREE_ONLY", "1")
    assert faults_in(file, program(name).path, "solve", "--device", "cuda", stride=stride) == {}
