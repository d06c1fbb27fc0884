"""A checkpoint of a shop with rules resumes to the same proof, and fits no other problem."""

import json

import pytest
from cli_support import generate_shop, json_shop, read_routes
from launching import mpirun, saved_nodes, succeed

TARDINESS = ["--objective", "tardiness"]
# CP-SAT proves the same.
OPTIMA = {"makespan": 47, "tardiness": 40, "flow-time": 366}


@pytest.fixture(scope="module")
def text(root):
    """Of a shop that has every rule."""
    return (root / "tests/released/format-2/shop.json").read_text()


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "saved"


@pytest.fixture
def solve(blockshop, text, saved):
    def run(*flags, shop=text, status=0):
        return blockshop("solve", "-", "--json", "--checkpoint", saved, *flags, input=shop, status=status)

    return run


@pytest.fixture
def solve_in_parts(solve, monkeypatch):
    """The results of short runs, up to the first with a proof. Only the tree can improve their plans."""
    monkeypatch.setenv("BLOCKSHOP_TREE_ONLY", "1")

    def run(*flags, **options):
        results = []
        while not results or results[-1]["stopped_by"] != "proof":
            limit = ["--threads", 1, "--node-limit", 2 ** len(results)]
            results.append(json.loads(solve(*flags, *limit, status=None, **options).stdout))
        assert len(results) > 3
        return results

    return run


@pytest.mark.parametrize("objective", OPTIMA)
def test_short_runs_add_up_to_the_proof(solve_in_parts, check_result, text, objective):
    results = solve_in_parts("--objective", objective)
    values = [result["value"] for result in results if "operations" in result]
    bounds = [result["lower_bound"] for result in results]
    assert (values, bounds) == (sorted(values, reverse=True), sorted(bounds))
    assert values[-1] == bounds[-1] == OPTIMA[objective]
    check_result(json.loads(text), results[-1])


@pytest.mark.parametrize(("slack", "status"), [(-1, "infeasible"), (0, "optimal")])
def test_a_search_without_a_plan_is_resumed(blockshop, solve, solve_in_parts, tmp_path, slack, status):
    shop = json_shop(read_routes(generate_shop(blockshop, tmp_path, 9, 6)))
    shortest = blockshop.json("solve", "-", input=json.dumps(shop))["makespan"]
    shop = json.dumps({"jobs": [job | {"deadline": shortest + slack} for job in shop["jobs"]]})
    statuses = [result["status"] for result in solve_in_parts(shop=shop)]
    assert (statuses[0], statuses[-1]) == ("unknown", status)
    assert json.loads(solve(shop=shop, status=None).stdout)["status"] == status


def test_two_ranks_resume_it(blockshop, build, solve, check_result, text, saved):
    if "BLOCKSHOP_MPI:BOOL=OFF" in (build / "CMakeCache.txt").read_text():
        pytest.skip("this build has no MPI")
    assert json.loads(solve(*TARDINESS, "--node-limit", 50).stdout)["status"] == "feasible"
    nodes = saved_nodes(saved)
    flags = ["--json", "--checkpoint", saved, *TARDINESS]
    result = json.loads(succeed(*mpirun(2), blockshop.path, "solve", "-", *flags, input=text).stdout)
    assert (result["status"], result["value"]) == ("optimal", OPTIMA["tardiness"])
    assert saved_nodes(saved) == nodes + result["nodes"]
    check_result(json.loads(text), result)


def test_any_other_rule_is_refused(solve, text, saved):
    solve(*TARDINESS, "--node-limit", 0, status=None)
    before = saved.read_text()
    for old, new in [
        ('"places": 1', '"places": 2'),
        ('"count": 2', '"count": 3'),
        ('"buffer": 1', '"buffer": 2'),
        ('"buffer": 1', '"buffer": "Rack"'),
        ('"buffer": "Rack", "clearance"', '"buffer": 1, "clearance"'),
        ("[30, 36]", "[31, 36]"),
        ("[30, 36]", "[30, 37]"),
        ('"clearance": 1', '"clearance": 2'),
        ('"time": 7', '"time": 8'),
        ('"from": "red", "to": "white"', '"from": "white", "to": "red"'),
        ('"family": "red", "release"', '"family": "blue", "release"'),
        ('"copies": 2', '"copies": 3'),
        ('"due": 35', '"due": 36'),
        ('"weight": 3', '"weight": 4'),
        ('"release": 4', '"release": 5'),
        ('"deadline": 70', '"deadline": 71'),
        ('"max_wait": 3', '"max_wait": 4'),
        ('"setup": 2', '"setup": 3'),
        ('"duration": 9}]', '"duration": 8}]'),
    ]:
        run = solve(*TARDINESS, shop=text.replace(old, new), status=2)
        assert "the checkpoint is of another instance" in run.stderr, new
    assert "another instance" in solve(*TARDINESS, "--buffer", 1, status=2).stderr
    assert "made with --objective tardiness" in solve("--objective", "flow-time", status=2).stderr
    assert "made without --no-swap" in solve(*TARDINESS, "--no-swap", status=2).stderr
    assert saved.read_text() == before


def test_names_may_change(solve, text):
    solve(*TARDINESS, "--node-limit", 0, status=None)
    for old, new in [("Axle", "Shaft"), ("Mill", "Router"), ("Rack", "Shelf"), ("red", "yellow")]:
        text = text.replace(old, new)
    run = solve(*TARDINESS, shop=text)
    assert "note: resuming" in run.stderr
    assert json.loads(run.stdout)["value"] == OPTIMA["tardiness"]


def test_replanning_resumes_only_with_the_same_past(blockshop, solve, text, tmp_path):
    plan, other = tmp_path / "plan.json", tmp_path / "other.json"
    blockshop("solve", "-", "--output", plan, input=text)
    blockshop("solve", "-", "--output", other, *TARDINESS, input=text)
    replan = [*TARDINESS, "--start-from", plan, "--now", 20]
    solve(*replan, "--node-limit", 0)
    for flags in [[], ["--start-from", plan, "--now", 21], ["--start-from", other, "--now", 20]]:
        assert "another instance" in solve(*TARDINESS, *flags, status=2).stderr
    unbroken = blockshop.json("solve", "-", *replan, input=text)
    assert json.loads(solve(*replan).stdout)["value"] == unbroken["value"] >= OPTIMA["tardiness"]
