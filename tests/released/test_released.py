"""Programs written against a release keep working, and the files that it stored keep opening."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "format-1"
# Release 0.1.0 wrote the files there, for `generate --jobs 9 --machines 6 --seed 1`.
OPTIMUM = 794


def succeed(*command, **options):
    done = subprocess.run(
        list(map(str, command)), stdin=subprocess.DEVNULL, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def shop(blockshop, tmp_path):
    file = tmp_path / "shop.txt"
    file.write_text(blockshop("generate", "--jobs", 9, "--machines", 6, "--seed", 1).stdout)
    return file


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_a_stored_plan_opens_whole(blockshop, shop, name):
    assert blockshop("verify", shop, STORED / name).stdout == f"valid, makespan {OPTIMUM}\n"
    assert (
        blockshop.json("solve", shop, "--start-from", STORED / name, "--node-limit", 0)["makespan"] == OPTIMUM
    )


def test_a_stored_checkpoint_resumes_to_the_proof(blockshop, shop, tmp_path):
    saved = shutil.copy(STORED / "checkpoint", tmp_path)
    assert "after 200 nodes" in blockshop("solve", shop, "--checkpoint", saved, "--node-limit", 0).stderr
    result = blockshop.json("solve", shop, "--checkpoint", saved)
    assert (result["status"], result["makespan"]) == ("optimal", OPTIMUM)


def test_a_stored_search_of_two_cells_at_once_resumes_to_the_proof(blockshop, tmp_path):
    saved = shutil.copy(STORED / "two-cells.checkpoint", tmp_path)
    result = blockshop.json("solve", STORED / "two-cells.txt", "--checkpoint", saved)
    assert (result["status"], result["makespan"]) == ("optimal", 600)


def test_the_released_script(blockshop, shared):
    assert "cli.sh: ok" in succeed("bash", shared / "released/cli.sh", blockshop.path)


def test_the_released_checkpoints(blockshop, shared):
    assert succeed("bash", shared / "released/stored/resume.sh", blockshop.path).count(" ok ") == 2


def test_the_released_cpp_program(root, build, shared, tmp_path):
    library = [f"-L{build}", f"-Wl,-rpath,{build}", "-lblockshop"]
    succeed(
        "g++",
        "-std=c++20",
        f"-I{root}/include",
        shared / "released/api.cpp",
        "-o",
        tmp_path / "api",
        *library,
    )
    assert "api.cpp: ok" in succeed(tmp_path / "api", shared / "released/stored")


def test_the_released_python_program(build, shared):
    environment = os.environ | {"PYTHONPATH": str(build / "python")}
    assert "api.py: ok" in succeed(sys.executable, shared / "released/api.py", env=environment)


def test_a_stored_checkpoint_of_a_shop_with_rules_resumes_to_the_proof(blockshop, tmp_path):
    stored = STORED.with_name("format-2")
    saved = shutil.copy(stored / "checkpoint", tmp_path)
    solve = ["solve", stored / "shop.json", "--objective", "tardiness", "--checkpoint", saved]
    assert "note: resuming" in blockshop(*solve, "--node-limit", 0).stderr
    result = blockshop.json(*solve)
    assert (result["status"], result["value"]) == ("optimal", 40)
