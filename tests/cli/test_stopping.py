"""No way of ending a run loses its best plan."""

import itertools
import json
import os
import re
import resource
import shutil
import signal
from pathlib import Path

import pytest
from cli_support import PAPER, generate_shop, running, wait_until, write_shop


def allow_only_tiny_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))


def makespan_in(plan):
    return json.loads(plan.read_text())["makespan"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_the_run_with_its_best_plan(blockshop, check_plan, tmp_path, stop):
    shop, plan, chart = (
        generate_shop(blockshop, tmp_path, 30, 15),
        tmp_path / "plan.json",
        tmp_path / "c.html",
    )
    flags = ["--time-limit", "none", "--json", "--output", plan, "--gantt", chart]
    with running(blockshop, "solve", shop, *flags) as run:
        wait_until(plan.exists)
        seen = makespan_in(plan)
        run.send_signal(stop)
        run.send_signal(stop)
        result = json.loads(run.communicate(timeout=30)[0])
    assert run.returncode == 0
    assert (result["status"], result["stopped_by"]) == ("feasible", "interrupt")
    assert result["makespan"] == makespan_in(plan) <= seen
    assert f"Makespan {result['makespan']}<" in chart.read_text()
    check_plan(shop, plan)


def test_the_output_is_kept_current_and_survives_a_kill(blockshop, check_plan, tmp_path):
    shop, plan = generate_shop(blockshop, tmp_path, 30, 15), tmp_path / "plan.json"
    first = blockshop.json("solve", shop, "--time-limit", 0)["makespan"]
    with running(blockshop, "solve", shop, "--time-limit", "none", "--output", plan):
        wait_until(lambda: plan.exists() and makespan_in(plan) < first)
    assert json.loads(plan.read_text())["status"] == "feasible"
    check_plan(shop, plan)


@pytest.mark.parametrize("threads", [1, 4])
@pytest.mark.parametrize(
    "output", [[], ["--output", "plan.json", "--gantt", "chart.svg"]], ids=["printed", "files"]
)
def test_running_out_of_memory_does_not_cost_the_plan(blockshop, tmp_path, monkeypatch, threads, output):
    monkeypatch.chdir(tmp_path)
    flags = ["--time-limit", "none", "--device", "cpu", "--threads", threads, *output]
    with running(blockshop, "solve", "ta51", *flags) as run:
        # The second row of progress shows that the search threads are at work.
        rows = (line.split() for line in run.stderr if re.match(r" *[\d.]+s ", line))
        seen = int(next(itertools.islice(rows, 1, None))[1])
        # The process may keep the memory that it has, but gets no more.
        status = Path(f"/proc/{run.pid}/status").read_text()
        resource.prlimit(
            run.pid, resource.RLIMIT_DATA, [int(re.search(r"VmData:\s*(\d+)", status)[1]) << 10] * 2
        )
        printed, errors = run.communicate(timeout=60)
    assert (run.returncode, errors.splitlines()[-1]) == (3, "error: out of memory")
    plan = tmp_path / "plan.json"
    if output:
        assert (tmp_path / "chart.svg").exists()
    else:
        plan.write_text(printed)
    assert json.loads(plan.read_text())["status"] == "feasible"
    assert int(blockshop("verify", "ta51", plan).stdout.split()[-1]) <= seen


def test_ctrl_c_ends_a_wait_for_input(blockshop):
    with running(blockshop, "solve", "-") as run:
        run.stdin.write(" " * 200_000)  # More than a pipe holds, so the program is reading by now.
        run.send_signal(signal.SIGINT)
        assert run.wait(timeout=30) == -signal.SIGINT


def test_a_closed_terminal_does_not_cost_the_plan(blockshop, tmp_path):
    shop, plan = write_shop(tmp_path, PAPER), tmp_path / "plan.json"
    reader, writer = os.pipe()
    os.close(reader)
    blockshop("solve", shop, "--output", plan, stdout=writer, stderr=writer)
    os.close(writer)
    assert makespan_in(plan) == 25


def test_a_full_standard_output_is_an_error(blockshop, tmp_path):
    with open("/dev/full", "w") as full:
        run = blockshop("solve", write_shop(tmp_path, PAPER), stdout=full, status=3)
    assert "standard output: cannot write" in run.stderr


def test_a_full_disk_keeps_the_old_file_and_prints_the_plan(blockshop, tmp_path):
    shop, plan = write_shop(tmp_path, PAPER), tmp_path / "plan.json"
    plan.write_text("old")
    run = blockshop("solve", shop, "--output", plan, status=3, preexec_fn=allow_only_tiny_files)
    assert json.loads(run.stdout)["makespan"] == 25
    assert f"error: {plan}" in run.stderr
    assert plan.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [plan, shop]


def test_a_failed_checkpoint_is_an_error_after_the_result(blockshop, tmp_path):
    folder, plan = tmp_path / "scratch", tmp_path / "plan.json"
    folder.mkdir()
    flags = ["--time-limit", "none", "--json", "--output", plan, "--checkpoint", folder / "saved"]
    with running(blockshop, "solve", "ta21", *flags) as run:
        wait_until(plan.exists)
        shutil.rmtree(folder)
        run.send_signal(signal.SIGINT)
        output, errors = run.communicate(timeout=30)
    assert run.returncode == 3
    assert json.loads(output)["makespan"] == makespan_in(plan)
    assert errors.splitlines()[-1].startswith("error: the checkpoint was not saved: ")
    assert str(folder / "saved") in errors.splitlines()[-1]


def test_a_checkpoint_on_a_full_disk_still_shows_the_plan(blockshop, tmp_path):
    flags = ["--checkpoint", tmp_path / "saved"]
    run = blockshop("solve", write_shop(tmp_path, PAPER), *flags, status=3, preexec_fn=allow_only_tiny_files)
    assert "Makespan     25\n" in run.stdout
    assert "Job  Step  Machine" in run.stdout
    assert run.stderr.count("error: ") == 1
    assert f"error: the checkpoint was not saved: {tmp_path / 'saved'}: " in run.stderr


def test_sigusr1_saves_a_checkpoint_and_the_run_goes_on(blockshop, tmp_path):
    saved, plan = tmp_path / "saved", tmp_path / "plan.json"
    flags = ["--time-limit", "none", "--output", plan, "--checkpoint", saved, "--checkpoint-every", 1000]
    with running(blockshop, "solve", "ta21", *flags) as run:
        wait_until(plan.exists)
        seen = makespan_in(plan)
        saved.unlink(missing_ok=True)
        run.send_signal(signal.SIGUSR1)
        wait_until(saved.exists)
        assert run.poll() is None
    resumed = blockshop("solve", "ta21", "--time-limit", 0, "--checkpoint", saved, "--json")
    assert "note: resuming" in resumed.stderr
    assert json.loads(resumed.stdout)["makespan"] <= seen
