import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import blockshop as bs

RING = [[(0, 3), (1, 3)], [(1, 3), (0, 3)]]


@pytest.fixture(scope="module")
def endless():
    """No test lives to see it proved."""
    return bs.read("ta41")


@pytest.fixture
def ctrl_c():
    """In the background of a script, Python starts with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize(("swaps", "optimum"), [(True, 6), (False, 12)])
def test_both_rules_are_solved(swaps, optimum):
    shop = bs.Instance(RING)
    result = bs.solve(shop, swaps=swaps)
    assert (result.status, result.stopped_by, result.optimal) == ("optimal", "proof", True)
    assert result.makespan == result.lower_bound == bs.verify(shop, result, swaps=swaps) == optimum


def test_it_is_the_programs_solver(blockshop):
    flags = ["--threads", 1, "--seed", 3, "--node-limit", 5000, "--time-limit", "none", "--device", "cpu"]
    theirs = blockshop.json("solve", "ta01", *flags)
    ours = bs.solve(bs.read("ta01"), threads=1, seed=np.int64(3), node_limit=5000, time_limit=None)
    assert ours.to_dataframe().to_dict("records") == theirs["operations"]
    assert (ours.status, ours.stopped_by, ours.nodes) == ("feasible", "node_limit", theirs["nodes"])


def test_verify_says_what_is_wrong():
    shop = bs.Instance(RING)
    result = bs.solve(shop)
    with pytest.raises(bs.InvalidPlan, match="swap"):
        bs.verify(shop, result, swaps=False)
    with pytest.raises(bs.InvalidPlan, match="swap"):
        bs.solve(shop, swaps=False, start_from=result)
    with pytest.raises(bs.InvalidPlan, match="operations"):
        bs.verify(bs.generate(3, 3), result)


def test_an_edited_dataframe_can_be_checked():
    shop = bs.Instance({"007": [("=saw", 1.5), ("oven", 2)], "b": [("oven", 0.25)]})
    frame = bs.solve(shop).to_dataframe()
    assert list(frame.columns) == ["job", "step", "machine", "start", "end", "leave"]
    frame[["start", "end", "leave"]] += 0.1
    assert bs.verify(shop, bs.read_plan(frame, shop)) == 3.6
    frame.loc[0, "start"] = 0
    with pytest.raises(bs.InvalidPlan, match="007"):
        bs.verify(shop, bs.read_plan(frame, shop))


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_plans_pass_between_python_and_the_program(blockshop, endless, tmp_path, name):
    result = bs.solve(endless, time_limit=0.2)
    result.write_plan(tmp_path / name)
    assert blockshop("verify", "ta41", tmp_path / name).stdout == f"valid, makespan {result.makespan}\n"
    plan = bs.read_plan(tmp_path / name, endless)
    assert plan.operations == result.operations
    assert bs.solve(endless, time_limit=0, start_from=plan).makespan <= result.makespan


def test_a_pickled_result_is_whole(endless, tmp_path):
    result = bs.solve(endless, time_limit=0, swaps=False)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.operations == result.operations
    copy.write_plan(tmp_path / "plan.json")
    written = json.loads((tmp_path / "plan.json").read_text())
    for field in ["status", "stopped_by", "swaps", "makespan", "lower_bound", "nodes"]:
        assert written[field] == getattr(result, field)


def test_progress_comes_with_valid_plans(endless):
    reports = []
    result = bs.solve(endless, on_progress=reports.append, should_stop=lambda: len(reports) >= 3)
    assert result.stopped_by == "interrupt"
    makespans = [bs.verify(endless, report.plan) for report in reports]
    assert makespans == [report.makespan for report in reports] == sorted(makespans, reverse=True)
    assert makespans[-1] == result.makespan


def test_other_threads_run_meanwhile(endless):
    # This thread is only let go once the solve is under way, and only it can end the solve.
    started, stop, results = threading.Event(), threading.Event(), []
    options = {"on_progress": lambda _: started.set(), "should_stop": stop.is_set}
    solver = threading.Thread(target=lambda: results.append(bs.solve(endless, **options)))
    solver.start()
    assert started.wait(30)
    assert bs.solve(bs.Instance(RING)).makespan == 6
    stop.set()
    solver.join()
    assert results[0].stopped_by == "interrupt"


def test_ctrl_c_returns_the_best_plan(endless, ctrl_c):
    # No callback runs, so the timer's thread gets its turn only if the GIL is released.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    result = bs.solve(endless)
    timer.join()
    assert (result.status, result.stopped_by) == ("feasible", "interrupt")
    assert bs.verify(endless, result) == result.makespan


def test_ctrl_c_inside_a_callback_does_too(endless, ctrl_c):
    result = bs.solve(endless, on_progress=lambda _: signal.raise_signal(signal.SIGINT))
    assert result.stopped_by == "interrupt"
    assert bs.verify(endless, result) == result.makespan


@pytest.mark.parametrize("callback", ["on_progress", "should_stop"])
def test_an_exception_from_a_callback_propagates(endless, callback):
    with pytest.raises(ZeroDivisionError):
        bs.solve(endless, **{callback: lambda *_: 1 / 0})


def test_python_exits_quietly_while_a_daemon_thread_solves(build):
    script = """
import threading, blockshop
started = threading.Event()
options = {"on_progress": lambda _: started.set()}
threading.Thread(target=blockshop.solve, args=[blockshop.read("ta41")], kwargs=options, daemon=True).start()
started.wait()
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=build / "python", capture_output=True, timeout=50
    )
    assert (run.returncode, run.stderr) == (0, b"")


def test_a_checkpoint_is_resumed(endless, tmp_path):
    first = bs.solve(endless, time_limit=0.2, checkpoint=tmp_path / "saved")
    with pytest.warns(bs.BlockshopWarning, match="resuming"):
        assert bs.solve(endless, time_limit=0, checkpoint=tmp_path / "saved").makespan <= first.makespan


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"threads": 0},
        {"seed": -1},
        {"node_limit": 2**64},
        {"checkpoint_every": 0},
        {"checkpoint": "absent/saved"},
    ],
)
def test_bad_options_are_input_errors(options):
    with pytest.raises(bs.InputError):
        bs.solve(bs.Instance(RING), **options)


def test_the_wrong_kind_of_argument_points_to_the_right_one():
    with pytest.raises(TypeError, match=r"read\(\)"):
        bs.solve("ta01")
    with pytest.raises(TypeError, match=r"read_plan\(\)"):
        bs.verify(bs.Instance(RING), "plan.json")


def test_slips_with_plans_are_named(tmp_path):
    shop = bs.Instance([[("saw", 1)]])
    result = bs.solve(shop, threads=1)
    with pytest.raises(TypeError, match=r"verify\(instance, plan\)"):
        bs.verify(result, shop)
    with pytest.raises(TypeError, match=r"read_plan\(source, instance\)"):
        bs.read_plan(shop, "plan.csv")
    with pytest.raises(bs.InvalidPlan, match=r"^DataFrame:2: the instance has no job"):
        bs.read_plan(result.to_dataframe().assign(job="other"), shop)
    for write, name in [(result.write_plan, "plan.csv"), (result.write_gantt, "chart.svg")]:
        with pytest.raises(bs.InputError, match="cannot write"):
            write(tmp_path / "absent" / name)
