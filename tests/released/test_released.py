"""Programs written against a release keep working, and the files that it stored keep opening."""

import os
import shutil
import sysconfig
import venv
from pathlib import Path

import pytest
from launching import succeed

STORED = Path(__file__).parent / "format-1"
# Release 0.1.0 wrote the files there, for `generate --jobs 9 --machines 6 --seed 1`.
OPTIMUM = 794
# The folder of each release in ../shared, and the number of searches that its resume.sh takes to the proof.
RELEASES = {"released": 2, "released/916c908": 8}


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


def test_a_stored_checkpoint_of_a_shop_with_rules_resumes_to_the_proof(blockshop, tmp_path):
    stored = STORED.with_name("format-2")
    saved = shutil.copy(stored / "checkpoint", tmp_path)
    solve = ["solve", stored / "shop.json", "--objective", "tardiness", "--checkpoint", saved]
    assert "note: resuming" in blockshop(*solve, "--node-limit", 0).stderr
    result = blockshop.json(*solve)
    assert (result["status"], result["value"]) == ("optimal", 40)


def test_stored_workbooks_open(blockshop):
    """Commit 916c908 wrote them, by `template` and by `solve --objective flow-time --output`."""
    stored = STORED.with_name("format-2")
    verdict = blockshop("verify", stored / "template.xlsx", stored / "template.plan.xlsx").stdout
    assert verdict == "valid, makespan 910, flow-time 2175\n"


@pytest.fixture(params=RELEASES)
def release(request, shared):
    """The folder with one release's programs."""
    return shared / request.param


def test_the_released_script(blockshop, release):
    assert "cli.sh: ok" in succeed("bash", release / "cli.sh", blockshop.path).stdout


def test_the_released_checkpoints(blockshop, shared, release):
    report = succeed("bash", release / "stored/resume.sh", blockshop.path).stdout
    assert report.count(" ok ") == RELEASES[str(release.relative_to(shared))]


def test_the_released_cpp_program(root, build, release, tmp_path):
    library = [f"-L{build}", f"-Wl,-rpath,{build}", "-lblockshop"]
    succeed("g++", "-std=c++20", f"-I{root}/include", release / "api.cpp", "-o", tmp_path / "api", *library)
    assert "api.cpp: ok" in succeed(tmp_path / "api", release / "stored").stdout


def test_the_released_python_program(blockshop, build, release, tmp_path):
    # The programs expect an environment that has the command beside the package, as pip leaves it.
    venv.create(tmp_path, symlinks=True)
    (tmp_path / "bin/blockshop").symlink_to(blockshop.path)
    folders = [str(build / "python"), sysconfig.get_path("purelib")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    assert "api.py: ok" in succeed(tmp_path / "bin/python", release / "api.py", env=environment).stdout
