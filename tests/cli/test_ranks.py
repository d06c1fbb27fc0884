"""What each task does under a launcher. tests/cluster has the search itself."""

import json
import os
import shlex

import pytest
from cli_support import PAPER, write_shop
from launching import mpirun, run

# What each launcher tells task {task} of {tasks}.
SRUN = "SLURM_PROCID={task} SLURM_NTASKS={tasks} SLURM_STEP_NUM_TASKS={tasks}"
WITH_MPI = {
    "Open MPI": "OMPI_COMM_WORLD_RANK={task} OMPI_COMM_WORLD_SIZE={tasks} PMIX_RANK={task}",
    "Hydra": "PMI_RANK={task} PMI_SIZE={tasks}",
    "Hydra in a job": "PMI_RANK={task} PMI_SIZE={tasks} SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=5",
    "srun --mpi=pmix": "PMIX_RANK={task} PMIX_NAMESPACE=slurm.pmix.7.0 " + SRUN,
}
LAUNCHERS = WITH_MPI | {"srun": SRUN}
# With this, a process that starts Open MPI fails.
NO_MPI = {"OMPI_MCA_pml": "no_such_component"}


def environment(variables, task=0, tasks=1):
    return (
        os.environ
        | NO_MPI
        | dict(word.split("=") for word in variables.format(task=task, tasks=tasks).split())
    )


@pytest.fixture
def shop(tmp_path):
    return write_shop(tmp_path, PAPER)


@pytest.fixture
def farm(blockshop, shop, tmp_path):
    """Runs a line of shell on each rank, and gives the run and each rank's exit status."""

    def launch(ranks, line):
        line = line.replace("blockshop", shlex.quote(str(blockshop.path))).replace(
            "SHOP", shlex.quote(str(shop))
        )
        script = f"rank=$OMPI_COMM_WORLD_RANK; {line}; echo $? >status$rank"
        done = run(*mpirun(ranks), "sh", "-c", script, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done, [int((tmp_path / f"status{rank}").read_text()) for rank in range(ranks)]

    return launch


@pytest.mark.parametrize("command", ["solve --help", "info ta01", "generate ta01"])
def test_every_rank_gives_its_own_answer(blockshop, farm, tmp_path, command):
    assert farm(2, f"blockshop {command} >answer$rank")[1] == [0, 0]
    assert {(tmp_path / f"answer{rank}").read_text() for rank in (0, 1)} == {
        blockshop(*command.split()).stdout
    }


def test_every_rank_checks_its_own_plan(blockshop, farm, shop, tmp_path):
    plan = blockshop.json("solve", shop)
    (tmp_path / "plan0.json").write_text(json.dumps(plan))
    plan["operations"][0]["end"] += 1
    (tmp_path / "plan1.json").write_text(json.dumps(plan))
    (tmp_path / "plan2.json").write_text("junk")
    done, statuses = farm(3, "blockshop verify SHOP plan$rank.json")
    assert statuses == [0, 1, 2]
    assert done.stderr.count("error: plan2.json") == 1


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize(
    "command", ["verify ta01 absent.json", "solve ta01 --alone --no-such-flag", "no-such-command"]
)
def test_a_later_task_reports_its_own_failure(blockshop, launcher, command):
    done = blockshop(*command.split(), env=environment(LAUNCHERS[launcher], 1, 2), status=2)
    assert command.split()[-1] in done.stderr


def test_a_bad_flag_on_one_rank_ends_the_job(blockshop):
    solve = [blockshop.path, "solve", "ta01", "--time-limit", "none"]
    done = run(*mpirun(1), *solve, ":", "-n", 1, *solve, "--no-such-flag")
    assert (done.returncode, done.stderr.count("error: ")) == (2, 1)


@pytest.mark.parametrize("bad_rank", [0, 2])
def test_a_bad_flag_on_one_rank_ends_the_others_without_the_launchers_help(farm, bad_rank):
    """The farm's shells hide the failure, so mpirun ends no rank. That is how MPICH's mpiexec behaves."""
    done, statuses = farm(3, f"blockshop solve SHOP $([ $rank != {bad_rank} ] || echo --no-such-flag)")
    assert (statuses, done.stderr.count("error: "), done.stdout) == ([2, 2, 2], 1, "")


def test_a_rank_does_not_wait_for_ever_for_one_with_another_command(blockshop, shop):
    # The sleep keeps mpirun from noticing that the second rank never starts MPI.
    other = ["-n", 1, "sh", "-c", '"$0" --version; exec sleep 600', blockshop.path]
    impatient = os.environ | {"BLOCKSHOP_JOIN_SECONDS": "1"}
    done = run(*mpirun(1), blockshop.path, "solve", shop, ":", *other, env=impatient)
    assert done.returncode == 3
    assert "error: the other ranks have not all joined within 1 s" in done.stderr


def test_a_failed_solve_fails_on_every_rank_with_one_message(farm):
    done, statuses = farm(3, "blockshop solve absent.txt")
    assert (statuses, done.stderr.count("error: ")) == ([2, 2, 2], 1)


def test_a_result_and_its_progress_come_once(farm, tmp_path):
    done, statuses = farm(3, "blockshop solve SHOP --json --output plan.json")
    assert statuses == [0, 0, 0]
    assert json.loads(done.stdout) == json.loads((tmp_path / "plan.json").read_text())
    assert done.stderr.count("2 jobs, 3 machines") == done.stderr.count("Makespan") == 1
    assert "warning" not in done.stderr


def test_one_rank_solves_one_shop_after_another(farm):
    done, statuses = farm(1, "blockshop solve SHOP && blockshop solve SHOP")
    assert (statuses, done.stdout.count("optimal")) == ([0], 2)


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_one_task_does_not_start_mpi(blockshop, shop, launcher):
    assert "--alone" not in blockshop("solve", shop, env=environment(LAUNCHERS[launcher])).stderr


def test_ranks_that_solve_alone_each_solve_their_own_shops(blockshop, farm, tmp_path):
    own = "blockshop generate --jobs 3 --machines 3 --seed $rank >shop$rank"
    solve = "blockshop solve shop$rank --alone --output"
    done, statuses = farm(2, f"{own} && {solve} first$rank.json && {solve} second$rank.json")
    assert statuses == [0, 0]
    assert "warning" not in done.stderr
    for rank in (0, 1):
        for plan in ("first", "second"):
            blockshop("verify", f"shop{rank}", f"{plan}{rank}.json", cwd=tmp_path)


@pytest.mark.parametrize("launcher", LAUNCHERS)
@pytest.mark.parametrize("task", [0, 1])
def test_a_task_that_solves_alone_does_not_start_mpi(blockshop, shop, launcher, task):
    done = blockshop("solve", shop, "--alone", "--json", env=environment(LAUNCHERS[launcher], task, 2))
    assert json.loads(done.stdout)["status"] == "optimal"
    assert "warning" not in done.stderr


def test_ranks_that_were_given_different_work_are_told_of_the_flag(farm):
    done, _ = farm(3, "blockshop solve SHOP --output plan$rank.json")
    assert done.stderr.count("add --alone") == 1


def test_tasks_that_cannot_reach_each_other_warn_once(blockshop, shop):
    logs = [blockshop("solve", shop, env=environment(SRUN, task, 3)).stderr for task in range(3)]
    assert [log.count("--mpi=pmix") for log in logs] == [1, 0, 0]


def test_the_launcher_of_another_mpi_is_pointed_out(blockshop, shop):
    hydra = os.environ | {"PMI_RANK": "0", "PMI_SIZE": "2"}
    assert "the 2 tasks cannot reach each other" in blockshop("solve", shop, env=hydra).stderr


def test_the_shell_of_a_batch_job_is_not_a_launcher(blockshop, shop):
    assert "warning" not in blockshop("solve", shop, env=environment("SLURM_PROCID=0 SLURM_NTASKS=4")).stderr
