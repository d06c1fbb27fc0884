"""verify, info, gantt and generate."""

import json

import pytest
from cli_support import PAPER, RING, generate_shop, read_routes, write_shop


@pytest.fixture
def solved(blockshop, tmp_path):
    """The paper's shop and a plan file for it."""
    shop, plan = write_shop(tmp_path, PAPER), tmp_path / "plan.json"
    blockshop("solve", shop, "--output", plan)
    return shop, plan


def write_plan(file, rows):
    file.write_text("job,step,machine,start,end,leave\n" + "\n".join(rows.split()) + "\n")
    return file


def test_verify_knows_the_blocking_rule(blockshop, tmp_path):
    shop = write_shop(tmp_path, "0:1 1:4 / 0:1 1:4 / 0:7")
    two_jobs = "0,0,0,0,1,1 0,1,1,1,5,5 1,0,0,1,2,5 1,1,1,5,9,9 "
    good = write_plan(tmp_path / "good.csv", two_jobs + "2,0,0,5,12,12")
    assert blockshop("verify", shop, good).stdout == "valid, makespan 12\n"
    buffered = write_plan(tmp_path / "buffered.csv", two_jobs + "2,0,0,2,9,9")
    answer = blockshop("verify", shop, buffered, status=1).stdout
    assert answer.startswith("invalid: ")
    assert all(words in answer for words in ["machine 0", "job 1", "job 2"])


def test_dropping_a_plans_rule_on_swaps_is_pointed_out(blockshop, solved):
    shop, plan = solved
    assert blockshop("verify", shop, plan).stderr == ""
    blockshop("solve", shop, "--no-swap", "--output", plan)
    assert "checked with swaps allowed" in blockshop("verify", shop, plan).stderr
    assert blockshop("verify", shop, plan, "--no-swap").stderr == ""
    assert "warning: the plan to start from" in blockshop("solve", shop, "--start-from", plan).stderr
    assert "warning" not in blockshop("solve", shop, "--start-from", plan, "--no-swap").stderr


def test_common_slips_get_a_hint(blockshop, solved, tmp_path):
    shop, plan = solved
    assert "give the instance first" in blockshop("verify", plan, shop, status=2).stderr
    assert "ta01 to ta80" in blockshop("info", "TA1", status=2).stderr
    from_one = write_plan(tmp_path / "one.csv", "0,1,0,0,1,1 0,2,1,1,5,5")
    assert (
        "steps start at 1" in blockshop("verify", write_shop(tmp_path, "0:1 1:4"), from_one, status=1).stdout
    )


def test_a_swap_is_refused_only_on_request(blockshop, tmp_path):
    shop, plan = write_shop(tmp_path, RING), tmp_path / "plan.json"
    blockshop("solve", shop, "--output", plan)
    blockshop("verify", shop, plan)
    assert "swap" in blockshop("verify", shop, plan, "--no-swap", status=1).stdout
    assert str(plan) in blockshop("solve", shop, "--start-from", plan, "--no-swap", status=2).stderr


def test_an_incomplete_plan_is_invalid_and_an_unreadable_one_is_bad_input(blockshop, solved):
    shop, plan = solved
    result = json.loads(plan.read_text())
    result["operations"].pop()
    plan.write_text(json.dumps(result))
    assert blockshop("verify", shop, plan, status=1).stdout.startswith("invalid: ")
    plan.write_text('{"operations": [')
    assert str(plan) in blockshop("verify", shop, plan, status=2).stderr


@pytest.mark.parametrize(("name", "beginning"), [("c.html", "<!DOCTYPE html>"), ("c.SVG", "<?xml")])
def test_gantt_draws_what_solve_would(blockshop, solved, tmp_path, name, beginning):
    shop, plan = solved
    direct, later = tmp_path / f"direct-{name}", tmp_path / name
    blockshop("solve", shop, "--output", plan, "--gantt", direct)
    blockshop("gantt", shop, plan, "--output", later)
    assert later.read_text().startswith(beginning)
    assert later.read_text() == direct.read_text()


def test_gantt_refuses_an_invalid_plan(blockshop, solved, tmp_path):
    other = write_shop(tmp_path, PAPER.replace("0:5", "0:6"), "other.txt")
    assert (
        "plan.json" in blockshop("gantt", other, solved[1], "--output", tmp_path / "c.svg", status=2).stderr
    )
    assert not (tmp_path / "c.svg").exists()


def test_info_adds_up_the_file(blockshop, tmp_path):
    shop = write_shop(tmp_path, PAPER)
    sizes = {"jobs": 2, "machines": 3, "operations": 6}
    totals = {"total_time": 33, "max_machine_load": 15, "max_job_length": 17}
    assert blockshop.json("info", shop).items() >= (sizes | totals).items()
    assert "machine 0 for 5, then machine 1 for 3, then machine 2 for 8" in blockshop("info", shop).stdout


@pytest.mark.parametrize(("file", "name"), [("Größe 2.txt", "Größe 2"), ("not utf-8 \udcff.txt", "")])
def test_a_shop_is_named_after_its_file(blockshop, tmp_path, file, name):
    assert blockshop.json("info", write_shop(tmp_path, PAPER, file))["name"] == name


def test_generate_repeats_for_a_seed(blockshop, tmp_path):
    first, again, other = (read_routes(generate_shop(blockshop, tmp_path, 7, 4, seed)) for seed in (5, 5, 6))
    assert first == again != other
    assert [sorted(machine for machine, _ in route) for route in first] == [[0, 1, 2, 3]] * 7


@pytest.mark.parametrize("name", ["ta01", "ta42", "ta80"])
def test_generate_makes_taillards_shops(blockshop, shared, tmp_path, name):
    (tmp_path / "made.txt").write_text(blockshop("generate", name).stdout)
    assert read_routes(tmp_path / "made.txt") == read_routes(shared / "instances" / f"{name}.txt")


def test_generate_makes_taillards_flow_shops(blockshop, shared, tmp_path):
    files = sorted((shared / "lines").glob("tfs*.txt"))
    assert len(files) > 100
    for file in files:
        (tmp_path / "made.txt").write_text(blockshop("generate", file.stem).stdout)
        assert read_routes(tmp_path / "made.txt") == read_routes(file)


def test_the_shared_flow_shop_text_is_read(blockshop, shared):
    read = blockshop.json("info", shared / "tables/flow_text.txt")
    assert (read["jobs"], read["operations"], read["total_time"]) == (4, 8, 82)


def test_generate_makes_each_pattern(blockshop, tmp_path):
    def routes(pattern):
        file = tmp_path / "made.txt"
        file.write_text(blockshop("generate", "--pattern", pattern, "--jobs", 8, "--machines", 6).stdout)
        return read_routes(file)

    def machines(pattern):
        return {"".join(str(machine) for machine, _ in route) for route in routes(pattern)}

    assert machines("line") == {"012345"}
    assert machines("loop") == {"01232345"}
    assert machines("merge") == {"0145", "2345"}
    assert machines("two-way") == {"012345", "543210"}
    assert len(machines("skips")) > 2
    assert all(list(route) == sorted(set(route)) for route in machines("skips"))
    assert all(route[1::2] == "5555" and sorted(route[::2]) == list("01234") for route in machines("robot"))
    assert routes("copies")[:4] == routes("copies")[4:] == routes("random")[:4]
    refused = blockshop("generate", "--pattern", "robot", "--jobs", 2, "--machines", 2, status=2)
    assert "at least 3 machines" in refused.stderr
