"""The scripts in jobs/, on a real SLURM of two nodes, both this machine, that listens on loopback."""

import contextlib
import json
import os
import re
import shutil
import socket
import tempfile
from pathlib import Path

import pytest
from launching import run, running, saved_nodes, succeed, wait_until

SETTINGS = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket,cred_expire=5
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool-%n
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
GresTypes=gpu
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
TmpFS={home}/tmp-%n
NodeName=one NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[1]} CPUs=8 RealMemory=32768 Gres=gpu:model:2
NodeName=two NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[2]} CPUs=8 RealMemory=32768 Gres=gpu:model:2
PartitionName=all Nodes=ALL Default=YES
"""


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)
        ]


@pytest.fixture(scope="module")
def slurm(root, blockshop):
    """The environment for SLURM's commands."""
    if os.geteuid() != 0 or not shutil.which("slurmctld"):
        pytest.skip("needs root and SLURM's daemons")
    with contextlib.ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        host = socket.gethostname().split(".")[0]
        (home / "slurm.conf").write_text(SETTINGS.format(home=home, host=host, ports=free_ports(3)))
        # SLURM wants a device file for each GPU, but nothing here opens one.
        (home / "gres.conf").write_text(
            "Name=gpu Type=model File=/dev/null\nName=gpu Type=model File=/dev/zero\n"
        )
        (home / "munge.key").write_bytes(os.urandom(128))
        environment = os.environ | {
            "SLURM_CONF": str(home / "slurm.conf"),
            "BLOCKSHOP_HOME": str(root),
            "BLOCKSHOP": str(blockshop.path),
        }

        def start(*command):
            stack.enter_context(running(*command, env=environment, stdout=None, stderr=None))

        files = [f"--{name}-file={home}/munge.{name}" for name in ("key", "pid", "seed")]
        start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)
        wait_until((home / "munge.socket").exists, "munged")
        start("slurmctld", "-D", "-c")
        for node in ("one", "two"):
            (home / f"tmp-{node}").mkdir()
            start("slurmd", "-D", "-N", node)
        wait_until(lambda: run("sinfo", "-h", "-o", "%T", env=environment).stdout == "idle\n", "the nodes")
        yield environment
        succeed("scancel", "--user=root", env=environment)
        wait_until(lambda: not succeed("squeue", "-h", env=environment).stdout, "the jobs to end")


@pytest.fixture
def submit(slurm, root, tmp_path):
    def start(flags, script, *arguments):
        command = ["sbatch", "--parsable", *flags, root / "jobs" / script, *arguments]
        return succeed(*command, env=slurm, cwd=tmp_path).stdout.strip()

    return start


@pytest.fixture
def exit_codes(slurm):
    """Waits for a job, and gives the exit code of each of its tasks."""

    def wait(job):
        wait_until(lambda: not succeed("squeue", "-h", "-j", job, env=slurm).stdout, "the job to end")
        return sorted(
            map(
                int, re.findall(r" ExitCode=(\d+)", succeed("scontrol", "show", "job", job, env=slurm).stdout)
            )
        )

    return wait


@pytest.mark.parametrize(
    ("script", "flags", "allocated", "tasks"),
    [
        ("solve.sbatch", "", 8, ["one 8"]),
        ("solve.sbatch", "--nodes 2", 16, ["one 8", "two 8"]),
        ("solve.sbatch", "--nodes 2 --ntasks-per-node 2", 16, ["one 8", "one 8", "two 8", "two 8"]),
        ("solve.sbatch", "--nodes 2 --ntasks 2 --cpus-per-task 4", 16, ["one 4", "two 4"]),
        ("solve.sbatch", "--cpus-per-task 4", 8, ["one 4"]),
        ("solve.sbatch", "--cpus-per-task 4 --oversubscribe", 4, ["one 4"]),
        ("cores.sbatch", "--ntasks 3", 3, ["one 3"] * 3),
        ("cores.sbatch", "--cpus-per-task 4", 4, ["one 4"]),
        ("gpu.sbatch", "--nodes 2 --gpus-per-node=1", 8, ["one 4", "two 4"]),
    ],
)
def test_a_job_gives_its_ranks_the_cores_that_were_meant(
    submit, exit_codes, slurm, tmp_path, script, flags, allocated, tasks
):
    """Each task is listed with its node, and the cores that the step has there."""
    probe = tmp_path / "probe"
    probe.write_text('#!/bin/sh\necho "$SLURMD_NODENAME $SLURM_CPUS_ON_NODE"\n')
    probe.chmod(0o755)
    job = submit([*flags.split(), f"--export=ALL,BLOCKSHOP={probe},BLOCKSHOP_MPI=none"], script, "ta01")
    assert exit_codes(job) == [0]
    log = (tmp_path / f"blockshop-{job}.log").read_text()
    # This SLURM binds no tasks, and says so.
    assert sorted(line for line in log.splitlines() if "support for cpu binding" not in line) == tasks
    assert f" NumCPUs={allocated} " in succeed("scontrol", "show", "job", job, env=slurm).stdout


@pytest.mark.parametrize(
    ("script", "flags", "gpus", "memory"),
    [
        ("solve.sbatch", "", 0, "32G"),
        ("solve.sbatch", "--mem=1G", 0, "1G"),
        ("gpu.sbatch", "", 0, "8G"),
        ("gpu.sbatch", "--gpus-per-node=2", 2, "8G"),
        ("gpu.sbatch", "--gres=gpu:model:2", 2, "8G"),
        ("gpu.sbatch", "--ntasks=1 --gpus-per-task=2", 2, "8G"),
    ],
)
def test_a_job_gets_the_gpus_and_the_memory_that_were_meant(
    submit, exit_codes, slurm, tmp_path, script, flags, gpus, memory
):
    probe = tmp_path / "probe"
    probe.write_text('#!/bin/sh\necho "${SLURM_GPUS_ON_NODE:-0} GPUs"\n')
    probe.chmod(0o755)
    job = submit([*flags.split(), f"--export=ALL,BLOCKSHOP={probe},BLOCKSHOP_MPI=none"], script, "ta01")
    assert exit_codes(job) == [0]
    log = (tmp_path / f"blockshop-{job}.log").read_text()
    assert f"{gpus} GPUs" in log
    assert ("no GPU" in log) == (script == "gpu.sbatch" and gpus == 0)
    assert f",mem={memory}," in succeed("scontrol", "show", "job", job, env=slurm).stdout


@pytest.mark.parametrize(
    ("flags", "options", "solves", "warnings"),
    [
        ("--mpi=pmix -n 3", [], 1, 0),
        ("--mpi=none -n 3", [], 3, 1),
        ("--mpi=none -n 3", ["--alone"], 3, 0),
        ("--mpi=pmix -n 3", ["--alone"], 3, 0),
        ("--mpi=none -n 1", [], 1, 0),
    ],
)
def test_srun_makes_one_solve_or_says_why_not(slurm, blockshop, generated, flags, options, solves, warnings):
    done = succeed("srun", *flags.split(), blockshop.path, "solve", generated(6, 6), *options, env=slurm)
    assert (done.stdout.count("optimal"), done.stderr.count("--mpi=pmix")) == (solves, warnings)


def test_one_task_of_srun_solves_one_shop_after_another(slurm, blockshop, generated):
    twice = ["sh", "-c", '"$@" && "$@"', "sh", blockshop.path, "solve", generated(6, 6)]
    assert succeed("srun", "--mpi=pmix", "-n", 1, *twice, env=slurm).stdout.count("optimal") == 2


@pytest.mark.parametrize(
    ("script", "flags"),
    [
        ("solve.sbatch", []),
        ("solve.sbatch", ["--nodes=2"]),
        ("cores.sbatch", ["--ntasks=2"]),
        ("gpu.sbatch", ["--gres=gpu:1"]),
    ],
)
def test_a_job_proves_a_shop(submit, exit_codes, blockshop, generated, check_plan, tmp_path, script, flags):
    shop = Path(shutil.copy(generated(9, 7), tmp_path / "it's $(a) shop.txt"))
    job = submit(flags, script, shop)
    assert exit_codes(job) == [0]
    plan = tmp_path / "it's $(a) shop.plan.json"
    check_plan(shop, plan)
    result = json.loads(plan.read_text())
    assert (result["status"], result["makespan"]) == ("optimal", blockshop.json("solve", shop)["makespan"])
    assert (tmp_path / f"blockshop-{job}.log").read_text().count("9 jobs") == 1


def test_the_selftest_job_fails_without_the_gpu_that_it_is_for(submit, exit_codes, tmp_path):
    job = submit(["--export=ALL,CUDA_VISIBLE_DEVICES="], "selftest.sbatch")
    assert exit_codes(job) == [3]
    assert "0: error: no GPU can be used" in (tmp_path / f"blockshop-selftest-{job}.log").read_text()
    job = submit([], "selftest.sbatch", "--device", "cpu")
    assert exit_codes(job) == [0]
    assert "0: PESB on " in (tmp_path / f"blockshop-selftest-{job}.log").read_text()


def test_an_array_solves_each_line_and_names_a_missing_one(
    submit, exit_codes, generated, check_plan, tmp_path
):
    shops = [generated(6, 6, seed) for seed in (1, 2)]
    (tmp_path / "list").write_text("".join(f"{shop}\r\n" for shop in shops))
    job = submit(["--array=1-3"], "array.sbatch", "list", "--no-swap")
    assert exit_codes(job) == [0, 0, 2]
    for line, shop in enumerate(shops, 1):
        check_plan(shop, tmp_path / f"{line}-{shop.stem}-no-swap.plan.json", swaps=False)
    assert "list:3:" in (tmp_path / f"blockshop-{job}_3.log").read_text()


def test_a_long_proof_checkpoints_and_requeues_itself(submit, slurm, tmp_path):
    job = submit(["--ntasks=2"], "solve.sbatch", "ta01")
    log, saved = tmp_path / f"blockshop-{job}.log", tmp_path / "ta01.checkpoint"
    wait_until(lambda: log.exists() and "bound\n" in log.read_text(), "the search to get under way")
    # What SLURM sends before the wall time.
    succeed("scancel", "--batch", "--signal=USR1", job, env=slurm)
    resumed = wait_until(
        lambda: re.search(r"resuming from .* after (\d+) nodes", log.read_text()), "the requeue"
    )
    assert f"Nodes        {resumed[1]}\n" in log.read_text()
    assert 0 < int(resumed[1]) <= saved_nodes(saved)
    assert "Restarts=1" in succeed("scontrol", "show", "job", job, env=slurm).stdout
    succeed("scancel", job, env=slurm)
