"""Mistakes on the command line are told at once, and cost no file."""

import re
import shlex

import pytest
from cli_support import PAPER, write_shop


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "a command is needed"),
        ("slove ta01", "'slove' is not a command"),
        ("solve", "INSTANCE"),
        ("solve ta01 ta02", "ta02"),
        ("solve ta01 --fast", "--fast"),
        ("solve ta81", "ta81"),
        ("solve absent.txt", "absent.txt"),
        ("solve .", "(folder|directory)"),
        ("solve -", "empty"),
        ("solve ta01 --time-limit", "--time-limit"),
        ("solve ta01 --time-limit -1", "--time-limit"),
        ("solve ta01 --time-limit nan", "--time-limit.*'nan'"),
        ("solve ta01 --time-limit 5m", "--time-limit.*'5m'"),
        ("solve ta01 --threads 0", "--threads.*from 1"),
        ("solve ta01 --seed -1", "--seed"),
        ("solve ta01 --node-limit 99999999999999999999", "--node-limit"),
        ("solve ta01 --device gpu", r"auto\|cpu\|cuda"),
        ("solve ta01 --scheme fast", r"pesb\|peb\|sequential"),
        ("solve ta01 --output ''", "--output"),
        ("solve ta01 --output plan.txt", r"\.json, \.csv or \.xlsx"),
        ("solve ta01 --objective speed", r"makespan\|tardiness\|flow-time"),
        ("solve ta01 --now 5", "--start-from"),
        ("solve ta01 --start-from plan.json --now -1", "--now.*'-1'"),
        ("solve ta01 --start-from plan.json --now 1,5", "--now.*'1,5'"),
        ("solve ta01 --start-from plan.json --now soon", "--now.*'soon'"),
        ("solve ta01 --start-from plan.json --now 1e30", "--now.*limit"),
        ("solve ta01 --start-from plan.json --now 2027-01-04", "--now.*no calendar"),
        ("solve ta01 --buffer -1", "--buffer"),
        ("solve ta01 --buffer many", "--buffer.*unlimited"),
        ("solve ta01 --ignore colour", "--ignore.*colour"),
        ("solve ta01 --shift always", "--shift"),
        ("solve ta01 --gantt chart.png", r"\.html or \.svg"),
        ("solve ta01 --output absent/plan.json", "absent"),
        ("solve ta01 --gantt absent/chart.svg", "absent"),
        ("solve ta01 --checkpoint absent/saved", "absent"),
        ("solve ta01 --checkpoint-every 5", "--checkpoint"),
        ("solve ta01 --checkpoint saved --checkpoint-every 0", "--checkpoint-every"),
        ("solve ta01 --checkpoint plan.json --output plan.json", "overwrite"),
        ("solve ta01 --start-from absent.json", "absent.json"),
        ("verify ta01", "PLAN"),
        ("gantt ta01 plan.json", "--output"),
        ("generate", "--jobs and --machines"),
        ("generate --jobs 3", "--jobs and --machines"),
        ("generate ta01 --jobs 3", "--jobs"),
        ("generate ft06", "ta01"),
        ("generate --jobs 1000000 --machines 1000000", "limit"),
    ],
)
def test_bad_usage_exits_2_with_the_cause(blockshop, tmp_path, command, cause):
    run = blockshop(*shlex.split(command), status=2, cwd=tmp_path, timeout=30)
    assert re.match(f"error: .*{cause}", run.stderr)
    assert run.stdout == ""
    assert list(tmp_path.iterdir()) == []


def test_bad_input_names_file_line_and_cause(blockshop, tmp_path):
    (tmp_path / "shop.txt").write_text("2 2\n0 1 1 2\n1 3 0 -4\n")
    run = blockshop("solve", "shop.txt", "--json", status=2, cwd=tmp_path)
    assert re.match(r"error: shop.txt(:|, line )3\b.*negative", run.stderr)
    assert run.stdout == ""


@pytest.mark.parametrize("name", ["shop.csv", "./shop.csv", "link.csv"])
@pytest.mark.parametrize("flag", ["--output", "--checkpoint"])
def test_the_instance_is_never_overwritten(blockshop, tmp_path, flag, name):
    shop = write_shop(tmp_path, PAPER, "shop.csv")
    (tmp_path / "link.csv").symlink_to(shop)
    before = shop.read_text()
    assert "overwrite the instance" in blockshop("solve", shop, flag, name, status=2, cwd=tmp_path).stderr
    with shop.open() as redirected:
        blockshop("solve", "-", flag, name, status=2, cwd=tmp_path, stdin=redirected)
    assert shop.read_text() == before


def test_a_missing_gpu_exits_3(blockshop, monkeypatch):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    run = blockshop("solve", "ta01", "--device", "cuda", status=3)
    assert re.search("^error: .*(CUDA|GPU|driver)", run.stderr, re.MULTILINE)
    assert run.stdout == ""


def test_the_last_value_of_a_flag_wins(blockshop):
    assert blockshop.json("solve", "ta01", "--time-limit", "none", "--time-limit", 0)["status"] == "feasible"


def test_help_and_version(blockshop):
    assert re.fullmatch(r"blockshop \d+\.\d+\.\d+\n", blockshop("--version").stdout)
    for command in ["solve", "verify", "info", "gantt", "generate"]:
        assert command in blockshop("--help").stdout
        assert f"blockshop {command}" in blockshop(command, "--help").stdout
