"""The program on emulated GPUs, and on real ones where there are any."""

import csv
import json
import os
import re
import subprocess
import sys

import pytest
from launching import mpirun, running, succeed, wait_until

ON_GPU = ["--device", "cuda", "--threads", 1]
RULES = pytest.mark.parametrize("rule", [[], ["--no-swap"]], ids=["swaps", "no-swap"])


def machine(settings):
    return os.environ | {"BLOCKSHOP_EMULATOR": settings}


def tree_only(settings=""):
    return machine(settings) | {"BLOCKSHOP_TREE_ONLY": "1"}


def on_ranks(count, program, *arguments, **options):
    return succeed(*mpirun(count), program.path, "solve", *arguments, "--json", **options)


@pytest.fixture(scope="module")
def emulated(program):
    return program("blockshop-emulated")


@pytest.fixture(scope="module")
def interpreted(program, build):
    if not (build / "ptxas.txt").is_file():
        pytest.skip("this build has no CUDA support")
    return program("blockshop-ptx")


@pytest.fixture(scope="module")
def gpu_probe(blockshop):
    return blockshop("solve", "ta01", *ON_GPU, "--node-limit", 1, status=None)


@pytest.fixture(params=["emulated", "real"])
def on_gpu(request, emulated, blockshop, gpu_probe):
    if request.param == "emulated":
        return emulated
    if re.search("no NVIDIA driver|no GPU is visible|no CUDA support", gpu_probe.stderr):
        pytest.skip(gpu_probe.stderr.splitlines()[-1])
    return blockshop


@pytest.fixture(scope="module")
def shop(blockshop, tmp_path_factory):
    file = tmp_path_factory.mktemp("gpu") / "shop.txt"
    file.write_text(blockshop("generate", "--jobs", 9, "--machines", 6, "--seed", 1).stdout)
    return file


@pytest.fixture(scope="module")
def assert_optimal(blockshop, shop):
    def check(result, rule=()):
        reference = blockshop.json("solve", shop, "--scheme", "sequential", *rule)
        assert (result["status"], result["makespan"]) == ("optimal", reference["makespan"])

    return check


@pytest.mark.parametrize(
    ("name", "options", "optimum"),
    [
        ("ft06", ["--scheme", "peb"], 63),
        ("ft06", ["--no-swap"], 69),
        ("la01", [], 793),
        ("la01", ["--no-swap"], 881),
    ],
)
def test_known_optima(on_gpu, shared, check_plan, tmp_path, name, options, optimum):
    instance, plan = shared / "instances" / f"{name}.txt", tmp_path / "plan.json"
    result = on_gpu.json("solve", instance, *ON_GPU, "--output", plan, *options)
    assert (result["status"], result["makespan"]) == ("optimal", optimum)
    assert result["gpu_nodes"] == result["nodes"] > 0
    check_plan(instance, plan, swaps="--no-swap" not in options)


@RULES
def test_nvccs_ptx_proves_a_shop_and_is_counted(interpreted, shop, assert_optimal, rule, tmp_path):
    profile = tmp_path / "profile.csv"
    done = interpreted(
        "solve", shop, *ON_GPU, "--json", *rule, env=os.environ | {"BLOCKSHOP_PTX_PROFILE": str(profile)}
    )
    assert_optimal(json.loads(done.stdout), rule)
    warps, threads = map(
        int, re.search(r"^warp_instructions (\d+) thread_instructions (\d+)$", done.stderr, re.M).groups()
    )
    assert warps < threads <= 32 * warps
    lines = list(csv.DictReader(profile.read_text().splitlines()))
    assert sum(int(line["warp_instructions"]) for line in lines) == warps
    assert any(line["line"].startswith("sweep-inl.hpp:") and int(line["sectors"]) > 0 for line in lines)


def test_the_counts_leave_out_the_check_at_start_up(interpreted, shop):
    def instructions(nodes):
        done = interpreted("solve", shop, *ON_GPU, "--node-limit", nodes, env=tree_only())
        return int(re.search(r"warp_instructions (\d+)", done.stderr)[1])

    # The check makes more sweeps than these three batches together.
    assert 2 * instructions(1) < instructions(7)


def test_la01_under_mpirun(on_gpu, shared):
    result = json.loads(on_ranks(2, on_gpu, shared / "instances" / "la01.txt", *ON_GPU).stdout)
    assert (result["status"], result["makespan"]) == ("optimal", 793)
    assert result["gpu_nodes"] == result["nodes"] > 0


@RULES
def test_ranks_share_gpus(on_gpu, shop, assert_optimal, rule):
    result = json.loads(on_ranks(3, on_gpu, shop, *ON_GPU, *rule, env=machine("gpus=2")).stdout)
    assert_optimal(result, rule)
    assert result["gpu_nodes"] == result["nodes"] > 0


def two_ranks_with_a_bad_gpu_each(emulated, first_gpu_of_rank_1, *arguments):
    """Each sees two GPUs. The bad one is the one that it would leave to the other, were they the same two."""
    solve = [emulated.path, "solve", *arguments, "--threads", 1]
    settings = "BLOCKSHOP_EMULATOR=gpus=2,miscount=1,faulty_gpu={},first_gpu={}".format
    second = ["-n", 1, "env", settings(0, first_gpu_of_rank_1), *solve]
    return [*mpirun(1), "env", settings(1, 0), *solve, ":", *second]


def test_ranks_with_gpus_of_their_own_try_them_all(emulated, tmp_path):
    log = tmp_path / "log"
    command = two_ranks_with_a_bad_gpu_each(emulated, 2, "ta01", "--time-limit", "none")
    with log.open("w") as file, running(*command, stderr=file):
        wait_until(lambda: log.read_text().count("disagrees") >= 2, "both bad GPUs to be found")
    assert sorted(re.findall(r"GPU (\d) .*disagrees", log.read_text())) == ["0", "1"]


def test_ranks_that_see_the_same_gpus_take_one_each(emulated, shop):
    done = succeed(*two_ranks_with_a_bad_gpu_each(emulated, 0, shop, "--device", "cuda", "--json"))
    assert json.loads(done.stdout)["gpu_nodes"] > 0
    assert "disagrees" not in done.stderr


def test_an_exclusive_gpu_goes_to_one_rank(emulated, shop, assert_optimal):
    solve = [emulated.path, "solve", shop, "--threads", 1, "--json"]
    # The emulator would fail the second rank's first call, as CUDA does once another process has the GPU.
    second = ["-n", 1, "env", "BLOCKSHOP_EMULATOR=compute_mode=3,fail_call=1", *solve]
    done = succeed(*mpirun(1), *solve, ":", *second, env=machine("compute_mode=3"))
    assert_optimal(json.loads(done.stdout))
    (warning,) = re.findall("^warning: .*", done.stderr, re.M)
    assert "exclusive-process mode, and another rank has it" in warning


def test_a_gpu_whose_use_is_prohibited_is_left_out(emulated, shop):
    assert "prohibits" in emulated("solve", shop, *ON_GPU, env=machine("compute_mode=2"), status=3).stderr


def test_cores_and_a_gpu_steal_from_each_other(on_gpu):
    def both_work_within(seconds):
        result = on_gpu.json("solve", "ta01", "--threads", 1, "--time-limit", seconds, env=tree_only())
        return 0 < result["gpu_nodes"] < result["nodes"]

    # A GPU may take seconds to start.
    assert any(map(both_work_within, (0.5, 4, 30)))


def test_auto_gives_up_a_gpu_that_is_slower_than_a_core(emulated, tmp_path):
    log = tmp_path / "log"
    solve = [emulated.path, "solve", "ta01", "--threads", 1, "--time-limit", "none"]
    with log.open("w") as file, running(*solve, stderr=file, env=tree_only()):
        wait_until(lambda: "the cores take over" in log.read_text(), "the GPU to be given up")
    assert re.search(r"GPU 0 .*slower than one core, at \d+ nodes a second against \d+", log.read_text())
    assert "slower" not in emulated("solve", "ta01", *ON_GPU, "--time-limit", 2, env=tree_only()).stderr


def test_a_search_moves_between_gpu_and_cores_by_checkpoints(on_gpu, shop, assert_optimal, tmp_path):
    saving = ["solve", shop, "--threads", 1, "--checkpoint", tmp_path / "saved"]
    for device in ("cuda", "cpu"):
        result = on_gpu.json(*saving, "--device", device, "--node-limit", 40)
        assert result["stopped_by"] == "node_limit"
    result = on_gpu.json(*saving, "--device", "cuda")
    assert_optimal(result)
    assert result["gpu_nodes"] > 0


def test_a_planning_thread_leaves_the_last_nodes_of_a_limit_to_the_gpu(on_gpu):
    result = on_gpu.json("solve", "ta01", "--device", "cuda", "--threads", 3, "--node-limit", 30)
    assert (result["stopped_by"], result["gpu_nodes"]) == ("node_limit", 30)


def test_100x20_is_bounded_on_the_gpu(on_gpu):
    result = on_gpu.json("solve", "ta71", *ON_GPU, "--node-limit", 20, env=tree_only())
    assert result["gpu_nodes"] == 20


def test_the_experiments_switch_leaves_the_first_plan_to_the_tree(blockshop):
    options = ["ta01", "--device", "cpu", "--threads", 1, "--node-limit", 20000]

    def sources(**environment):
        return set(
            re.findall(r"^ +[\d.]+s .* ([a-z]+)$", blockshop("solve", *options, **environment).stderr, re.M)
        )

    assert sources() - {"start", "tree"}
    assert sources(env=tree_only()) == {"start", "tree"}


def test_without_a_driver_auto_uses_the_cores_and_cuda_says_why_not(emulated, shop, assert_optimal):
    done = emulated("solve", shop, "--json", env=machine("driver=0"))
    assert_optimal(json.loads(done.stdout))
    assert "warning" not in done.stderr
    for command in (["solve", shop], ["selftest"]):
        refusal = emulated(*command, "--device", "cuda", env=machine("driver=0"), status=3)
        assert "no NVIDIA driver is installed" in refusal.stderr


def test_the_real_program_runs_without_a_gpu(blockshop, shop, assert_optimal):
    hidden = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
    assert_optimal(blockshop.json("solve", shop, env=hidden))
    assert "no GPU can be used: " in blockshop("solve", shop, *ON_GPU, env=hidden, status=3).stderr
    report = blockshop("selftest", env=hidden).stdout
    assert re.search(r"^PESB on \w+ lanes, one thread +[\d.]+[kM]? +ok: ", report, re.M)
    assert re.search(r"^GPU +- +skipped: ", report, re.M)


def test_an_old_driver_is_reported(emulated, shop, assert_optimal):
    done = emulated("solve", shop, "--json", env=machine("driver=12040"))
    assert_optimal(json.loads(done.stdout))
    assert "supports CUDA 12.4" in done.stderr


@pytest.mark.parametrize(("error", "text"), [(2, "out of memory"), (719, "launch failure")])
def test_the_cores_finish_when_gpus_fail_under_mpirun(emulated, shop, assert_optimal, error, text):
    done = on_ranks(2, emulated, shop, *ON_GPU, env=machine(f"fail_launch=6,error={error}"))
    result = json.loads(done.stdout)
    assert_optimal(result)
    assert 0 < result["gpu_nodes"] < result["nodes"]
    assert text in done.stderr


@pytest.mark.parametrize("faulty", [0, 1])
def test_a_lone_rank_tries_every_gpu_and_drops_one_that_disagrees(emulated, shop, assert_optimal, faulty):
    done = emulated("solve", shop, *ON_GPU, "--json", env=machine(f"gpus=2,faulty_gpu={faulty},miscount=1"))
    result = json.loads(done.stdout)
    assert_optimal(result)
    assert result["gpu_nodes"] == result["nodes"]
    assert re.findall(r"GPU (\d) .*disagrees with the reference", done.stderr) == [str(faulty)]


def test_cuda_fails_if_its_only_gpu_disagrees(emulated, shop):
    assert "disagrees" in emulated("solve", shop, *ON_GPU, env=machine("miscount=1"), status=3).stderr


def test_selftest_passes_a_good_gpu_and_fails_a_bad_one(emulated):
    done = emulated("selftest", "--json", env=machine("gpus=2,faulty_gpu=1,miscount=1"), status=3)
    report = json.loads(done.stdout)
    assert (report["ok"], report["driver"], report["toolkit"]) == (False, "13.0", "13.0")
    assert [(gpu["name"], gpu["capability"]) for gpu in report["gpus"]] == [("CUDA emulator", "7.5")] * 2
    good, one_at_a_time, *bad = (each for each in report["evaluators"] if each["gpu"] is not None)
    assert good["ok"] and one_at_a_time["ok"]
    assert good["over_one_core"] == pytest.approx(
        good["nodes_per_second"] / report["core_nodes_per_second"], abs=1e-3
    )
    checks = {check["name"]: check for check in good["checks"]}
    for rule in ("64-bit times", "tardiness", "set-ups", "down times", "units", "options", "buffers"):
        assert checks[rule]["nodes"] > 0 and checks[rule]["proofs"] > 0
    assert checks["stealing between blocks"]["proofs"] > 0
    assert [(each["gpu"], each["ok"], each["nodes_per_second"]) for each in bad] == [(1, False, None)] * 2
    assert all("disagrees" in each["checks"][0]["fault"] for each in bad)


def test_selftest_names_a_fault_in_its_table(emulated):
    report = emulated("selftest", env=machine("miscount=1"), status=3).stdout
    assert len(re.findall(r"^PES?B on GPU 0 .* FAILED: 16-bit times: .*disagrees", report, re.M)) == 2


def test_selftest_finds_a_gpu_that_loses_what_its_blocks_steal(emulated):
    report = emulated("selftest", env=machine("lose_steals=1"), status=3).stdout
    assert re.search(r"^PESB on GPU 0 .* FAILED: stealing between blocks: ", report, re.M)


def test_selftest_reports_a_missing_gpu_as_json_too(emulated):
    report = json.loads(
        emulated("selftest", "--json", "--device", "cuda", env=machine("driver=0"), status=3).stdout
    )
    assert (report["ok"], report["driver"], report["why_no_gpu"]) == (
        False,
        None,
        "no NVIDIA driver is installed",
    )


def test_selftest_on_a_real_gpu(blockshop, gpu_probe):
    if "no GPU can be used" in gpu_probe.stderr:
        pytest.skip(gpu_probe.stderr.splitlines()[-1])
    assert re.search(r"^PESB on GPU .* ok: ", blockshop("selftest", "--device", "cuda").stdout, re.M)


def test_the_papers_experiment_prints_every_column(emulated, root):
    trial = ["--program", emulated.path, "--sizes", "15x15", "--nodes", "60"]
    done = subprocess.run(
        [sys.executable, root / "bench" / "paper.py", *trial], capture_output=True, text=True, check=False
    )
    scaled = r"\| ~[\d,.]+ \(\d+\) "
    row = rf"^\| 15x15 ({scaled}){{5}}(\| [\d.]+ ){{2}}\| 188 \| 52 \| 612 \| 23 \|$"
    assert re.search(row, done.stdout, re.M), done.stdout + done.stderr
