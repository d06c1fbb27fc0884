"""The solver on real Open MPI."""

import contextlib
import json
import os
import re
import resource
import signal
import sys
import time

import pytest
from launching import mpirun, process_of_rank, run, running, saved_nodes, signal_rank, succeed, wait_until


@pytest.fixture
def ranks(blockshop):
    def command(count, *arguments):
        return [*mpirun(count), blockshop.path, "solve", *arguments]

    return command


def messages(done):
    return [line for line in done.stderr.splitlines() if line.startswith("error:")]


@pytest.mark.parametrize("rule", [[], ["--no-swap"]], ids=["swaps", "no-swap"])
@pytest.mark.parametrize("count", [1, 2, 3, 7])
def test_ranks_prove_what_the_sequential_search_does(
    ranks, blockshop, generated, check_plan, tmp_path, count, rule
):
    shop, plan = generated(9, 7, count), tmp_path / "plan.json"
    done = succeed(*ranks(count, shop, "--json", "--output", plan, *rule))
    result = json.loads(done.stdout)
    assert result["status"] == "optimal"
    assert result["makespan"] == blockshop.json("solve", shop, "--scheme", "sequential", *rule)["makespan"]
    assert done.stderr.count("9 jobs") == 1
    check_plan(shop, plan, swaps=not rule)


@pytest.mark.parametrize(
    ("text", "optimum"), [("2 3\n0 5 1 3 2 8\n1 8 0 2 2 7\n", 25), ("1 1\n0 4\n", 4)], ids=["tree", "no tree"]
)
def test_more_ranks_than_subtrees_and_an_instance_that_only_rank_0_can_read(ranks, text, optimum):
    result = json.loads(succeed(*ranks(7, "-", "--json"), input=text).stdout)
    assert (result["status"], result["makespan"]) == ("optimal", optimum)


def test_ranks_prove_cells_and_lines(ranks, blockshop, check_plan, tmp_path):
    rows, optima = [], []
    for cell, (pattern, jobs) in enumerate([("random", 10), ("random", 10), ("line", 10), ("random", 10)]):
        text = blockshop(
            "generate", "--pattern", pattern, "--jobs", jobs, "--machines", 6, "--seed", cell
        ).stdout
        optima.append(blockshop.json("solve", "-", "--scheme", "peb", input=text)["makespan"])
        for row in [list(map(int, line.split())) for line in text.splitlines()[-jobs:]]:
            rows.append(
                " ".join(str(number + 6 * cell * (1 - index % 2)) for index, number in enumerate(row))
            )
    shop, plan = tmp_path / "cells.txt", tmp_path / "plan.json"
    shop.write_text("\n".join([f"{len(rows)} 24", *rows, ""]))
    result = json.loads(succeed(*ranks(3, shop, "--json", "--output", plan)).stdout)
    assert (result["status"], result["makespan"]) == ("optimal", max(optima))
    check_plan(shop, plan)


def test_limits_stop_all_ranks(ranks):
    timed = json.loads(succeed(*ranks(3, "ta01", "--json", "--time-limit", 1)).stdout)
    assert (timed["status"], timed["stopped_by"]) == ("feasible", "time_limit")
    counted = json.loads(succeed(*ranks(3, "ta01", "--json", "--node-limit", 20000)).stdout)
    assert (counted["status"], counted["stopped_by"]) == ("feasible", "node_limit")


@pytest.mark.parametrize("victim", [0, 2])
def test_a_run_resumes_on_other_ranks_after_one_is_killed(ranks, blockshop, generated, tmp_path, victim):
    shop, saved = generated(11, 8), tmp_path / "saved"
    options = [shop, "--json", "--time-limit", "none", "--checkpoint", saved]
    # The sequential scheme is slow enough to be caught in the middle.
    with running(*ranks(3, *options, "--checkpoint-every", 0.05, "--scheme", "sequential")) as launcher:
        wait_until(lambda: saved_nodes(saved) > 5000, "a checkpoint")
        signal_rank(launcher, victim)
        launcher.communicate(timeout=60)
        assert launcher.returncode != 0
    before = saved_nodes(saved)
    done = succeed(*ranks(2, *options, "--threads", 2))
    assert f"after {before} nodes" in done.stderr
    result = json.loads(done.stdout)
    assert result["nodes"] > 0
    assert (result["status"], result["makespan"]) == ("optimal", blockshop.json("solve", shop)["makespan"])


def test_usr1_saves_and_a_signal_to_any_rank_stops_the_run_with_its_plan(ranks, tmp_path):
    saved = tmp_path / "saved"
    options = ["--json", "--checkpoint", saved, "--checkpoint-every", 1000, "--time-limit", "none"]
    with running(*ranks(2, "ta01", *options), cwd=tmp_path) as launcher:
        wait_until(saved.exists, "the first checkpoint")
        wait_until(lambda: launcher.send_signal(signal.SIGUSR1) or saved_nodes(saved) > 0, "a checkpoint")
        signal_rank(launcher, 1, signal.SIGINT)
        output, _ = launcher.communicate(timeout=60)
    result = json.loads(output)
    assert (launcher.returncode, result["stopped_by"]) == (0, "interrupt")
    assert saved_nodes(saved) == result["nodes"]


def test_interrupting_mpirun_itself_keeps_the_plan(blockshop, tmp_path):
    saved = tmp_path / "saved"
    launch = [*mpirun(2, grace=True), blockshop.path]
    with running(*launch, "solve", "ta21", "--json", "--checkpoint", saved, cwd=tmp_path) as launcher:
        wait_until(saved.exists, "the first checkpoint")
        launcher.send_signal(signal.SIGINT)
        launcher.communicate(timeout=60)
    [plan] = tmp_path.glob("blockshop-*.json")
    assert blockshop("verify", "ta21", plan).stdout.startswith("valid")


@pytest.mark.parametrize("output", [[], ["--output", "plan.json"]], ids=["json", "output"])
def test_the_best_plan_and_a_checkpoint_are_saved_before_open_mpi_5_would_kill(
    ranks, blockshop, tmp_path, output
):
    saved, log = tmp_path / "saved", tmp_path / "log"
    options = ["--json", *output, "--checkpoint", saved, "--checkpoint-every", 1000, "--time-limit", "none"]

    def makespans():
        return [int(row) for row in re.findall(r"^ *[\d.]+s +(\d+) ", log.read_text(), re.M)]

    with log.open("w") as file, running(*ranks(2, "ta21", *options), cwd=tmp_path, stderr=file) as launcher:
        wait_until(lambda: len(set(makespans())) > 1, "a better plan than the first")
        first, second = (process_of_rank(launcher, rank) for rank in (0, 1))
        # The worst case: a rank that never signs off.
        os.kill(second, signal.SIGSTOP)
        best = min(makespans())
        os.kill(first, signal.SIGTERM)
        time.sleep(0.25)
        for process in (first, second):
            with contextlib.suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
        launcher.communicate(timeout=60)
    [plan] = tmp_path.glob("*.json")
    assert int(blockshop("verify", "ta21", plan).stdout.split()[-1]) <= best
    assert blockshop.json("solve", "ta21", "--checkpoint", saved, "--time-limit", 0)["makespan"] <= best


def test_bad_input_ends_all_ranks_with_one_message(ranks):
    done = run(*ranks(3, "missing.txt"))
    assert done.returncode == 2
    assert ["missing.txt" in message for message in messages(done)] == [True]


def test_a_bad_flag_ends_all_ranks(ranks):
    done = run(*ranks(3, "ta01", "--no-such-flag"))
    assert done.returncode == 2
    assert {"--no-such-flag" in message for message in messages(done)} == {True}


def test_a_failure_on_another_rank_ends_all_with_one_message_and_the_plan(blockshop):
    solve = [blockshop.path, "solve", "ta01", "--threads", 64, "--time-limit", "none"]
    # Each thread's stack would take more address space than the rank may have.
    starved = ["prlimit", f"--as={4 << 30}", f"--stack={256 << 20}", *solve]
    done = run(*mpirun(1), *solve, ":", "-n", 1, *starved)
    assert done.returncode == 3
    assert [message.startswith("error: rank 1: ") for message in messages(done)] == [True]
    assert blockshop("verify", "ta01", "-", input=done.stdout).stdout.startswith("valid")


def test_a_damaged_checkpoint_is_refused_and_left_untouched(ranks, blockshop, tmp_path):
    saved = tmp_path / "saved"
    blockshop("solve", "ta01", "--node-limit", 100, "--checkpoint", saved)
    damaged = saved.read_text().replace("lower_bound 1", "lower_bound 2")
    saved.write_text(damaged)
    done = run(*ranks(2, "ta01", "--checkpoint", saved))
    assert done.returncode == 2
    assert ["damaged" in message for message in messages(done)] == [True]
    assert saved.read_text() == damaged


def test_a_full_disk_keeps_the_old_checkpoint_and_the_result(blockshop, tmp_path):
    saved = tmp_path / "saved"
    options = ["solve", "ta01", "--node-limit", 100, "--checkpoint", saved]
    blockshop(*options)
    old = saved.read_bytes()
    done = blockshop(
        *options, "--json", status=3, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
    )
    assert str(saved) in messages(done)[0]
    assert json.loads(done.stdout)["status"] == "feasible"
    assert saved.read_bytes() == old
    assert list(tmp_path.iterdir()) == [saved]


def test_default_binding_that_wastes_cores_is_pointed_out(blockshop):
    bound = mpirun(1, unbound=False)
    solve = [blockshop.path, "solve", "ta01", "--node-limit", 1]
    probe = succeed(*bound, sys.executable, "-c", "import os; print(len(os.sched_getaffinity(0)))")
    if int(probe.stdout) == len(os.sched_getaffinity(0)):
        pytest.skip("this machine has one physical core, so binding wastes none")
    assert "--bind-to none" in succeed(*bound, *solve).stderr
    assert "--bind-to" not in succeed(*mpirun(1), *solve).stderr


def test_without_a_launcher_mpi_is_not_started(blockshop):
    broken = os.environ | {"OMPI_MCA_pml": "no_such_component"}
    solve = [blockshop.path, "solve", "ta01", "--node-limit", 1]
    succeed(*solve, env=broken)
    assert run(*mpirun(2), *solve, env=broken).returncode != 0


def test_a_sites_choice_of_ucx_is_kept(ranks, tmp_path):
    if "MCA pml: ucx" not in succeed("ompi_info").stdout:
        pytest.skip("this Open MPI has no UCX")
    # Open MPI's own layer, ob1, would have no way to reach another rank here.
    site = tmp_path / "mca-params.conf"
    site.write_text("pml = ucx\nbtl = self\npml_ucx_tls = any\npml_ucx_devices = any\n")
    environment = os.environ | {"OMPI_MCA_mca_base_param_files": str(site), "UCX_TLS": "sm,self"}
    assert "feasible" in succeed(*ranks(2, "ta01", "--node-limit", 1), env=environment).stdout
