"""The names that jobs/solve.sbatch gives its files. Here a stand-in for srun starts the program."""

import os
import shutil

import pytest
from launching import succeed


@pytest.fixture
def job(root, blockshop, generated, tmp_path):
    """Runs a short job in a folder that has shop.txt and week/, and gives its log."""
    srun = tmp_path / "bin/srun"
    srun.parent.mkdir()
    srun.write_text('#!/bin/sh\nwhile [ "${1#-}" != "$1" ]; do shift; done\nexec "$@"\n')
    srun.chmod(0o755)
    shutil.copy(generated(9, 7), tmp_path / "shop.txt")
    shutil.copytree(root / "examples/week", tmp_path / "week")
    environment = os.environ | {
        "PATH": f"{srun.parent}{os.pathsep}{os.environ['PATH']}",
        "BLOCKSHOP": str(blockshop.path),
        "SLURM_JOB_ID": "1",
        "SLURM_JOB_NUM_NODES": "1",
    }

    def run(line):
        command = ["bash", root / "jobs/solve.sbatch", *line.split(), "--node-limit", 1, "--threads", 1]
        return succeed(*command, env=environment, cwd=tmp_path).stderr

    return run


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("shop.txt --seed 3 --json --objective makespan", "shop"),
        ("shop.txt --no-swap --objective=flow-time", "shop-flow-time-no-swap"),
        ("week/", "week"),
        ("./week/.", "week"),
    ],
)
def test_the_names_of_a_jobs_files(job, tmp_path, line, name):
    job(line)
    written = {file.name for file in tmp_path.iterdir()} - {"bin", "shop.txt", "week"}
    assert written == {f"{name}.checkpoint", f"{name}.plan.json"}


def test_each_problem_has_a_checkpoint_of_its_own(job, tmp_path):
    replanning = "--start-from shop.plan.json --now"
    problems = [
        "",
        "--objective flow-time",
        "--buffer 1",
        "--buffer 2",
        f"{replanning} 0",
        f"{replanning} 50",
    ]
    for flags in problems:
        job(f"shop.txt {flags}")
    assert len(list(tmp_path.glob("*.checkpoint*"))) == len(list(tmp_path.glob("*.json"))) == len(problems)


def test_the_spelling_of_a_problem_does_not_matter(job):
    assert "resuming" not in job("shop.txt --buffer 1 --ignore-dates")
    assert "resuming" in job("shop.txt --ignore-dates --seed 2 --buffer=1")


@pytest.mark.parametrize(("line", "earlier"), [("shop.txt --buffer 1", "shop"), ("week/", "")])
def test_a_checkpoint_under_its_earlier_name_is_resumed_only_by_its_own_problem(
    job, blockshop, tmp_path, line, earlier
):
    saved = tmp_path / f"{earlier}.checkpoint"
    blockshop("solve", *line.split(), "--node-limit", 1, "--checkpoint", saved, cwd=tmp_path)
    content = saved.read_bytes()
    assert "resuming" not in job(f"{line} --objective flow-time")
    assert "resuming" in job(line)
    assert saved.read_bytes() == content
