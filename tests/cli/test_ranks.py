"""Under mpirun, rank 0 alone speaks. tests/cluster has the search itself."""

import json
import subprocess

import pytest
from cli_support import PAPER, write_shop


@pytest.fixture
def on_three_ranks(blockshop, tmp_path):
    def run(*arguments):
        launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", "3"]
        command = [*launcher, "--mca", "odls_base_sigkill_timeout", "0", blockshop.path, *arguments]
        return subprocess.run(
            command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120
        )

    return run


@pytest.mark.parametrize("command", ["solve --help", "info ta01", "generate ta01"])
def test_an_answer_comes_once(blockshop, on_three_ranks, command):
    run = on_three_ranks(*command.split())
    assert (run.returncode, run.stdout, run.stderr) == (0, blockshop(*command.split()).stdout, "")


def test_a_result_and_its_progress_come_once(on_three_ranks, tmp_path):
    run = on_three_ranks("solve", write_shop(tmp_path, PAPER), "--json", "--output", "plan.json")
    assert run.returncode == 0
    assert json.loads(run.stdout) == json.loads((tmp_path / "plan.json").read_text())
    assert run.stderr.count("2 jobs, 3 machines") == run.stderr.count("Makespan") == 1


def test_an_error_comes_once(on_three_ranks):
    run = on_three_ranks("verify", "ta01", "absent.json")
    assert (run.returncode, run.stdout, run.stderr.count("error: ")) == (2, "", 1)
