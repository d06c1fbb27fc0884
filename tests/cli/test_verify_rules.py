"""`verify` agrees with the independent checker in ../shared on crowded little plans, valid or nearly so."""

import copy
import json
import random
import runpy

import pytest

MACHINES = "ABC"


def random_machine(rng, name):
    machine = {"name": name, "count": rng.choice([1, 1, 1, 2]), "clearance": rng.choice([0] * 7 + [1])}
    machine["buffer"] = rng.choice([0, 0, 0, 1, 1, "Rack", "Rack", "unlimited"])
    if rng.random() < 0.2:
        machine["down"] = [[start, start + rng.randint(1, 2)] for start in rng.sample(range(8), 2)]
    if rng.random() < 0.3:
        pairs = rng.sample([(a, b) for a in "xyz" for b in "xyz" if a != b], 3)
        machine["changeovers"] = [{"from": a, "to": b, "time": rng.randint(0, 2)} for a, b in pairs]
    return machine


def random_job(rng, name, durations):
    """A job, and operations that keep the rules within it."""
    job = {"name": name, "family": rng.choice("xyz"), "steps": []}
    job["release"] = time = rng.choice([0, 0, 1, 2, 3])
    operations = []
    for step in range(rng.randint(1, 4)):
        options = [
            {"machine": machine, "duration": rng.choice(durations), "setup": rng.choice([0] * 9 + [1])}
            for machine in rng.sample(MACHINES, rng.randint(1, 2))
        ]
        job["steps"].append({"options": options})
        option = rng.choice(options)
        end = time + option["duration"]
        leave = end + rng.choice([0, 0, 0, 1])
        place = {"job": name, "step": step, "machine": option["machine"], "unit": rng.choice([0, 0, 0, 1])}
        operations.append(place | {"start": time, "end": end, "leave": leave})
        time = leave + rng.choice([0, 0, 0, 1, 2])
        if rng.random() < 0.2:
            job["steps"][-1]["max_wait"] = time - end
    operations[-1]["leave"] = end
    if rng.random() < 0.2:
        job["deadline"] = end
    return job, operations


def mutated(rng, shop, operations):
    shop, operations = copy.deepcopy((shop, operations))
    operation = rng.choice(operations)
    change = rng.choice([-1, 1])
    match rng.randrange(6):
        case 0:
            for other in operations:
                if other["job"] == operation["job"]:
                    other.update({key: max(0, other[key] + change) for key in ["start", "end", "leave"]})
        case 1:
            key = rng.choice(["start", "leave"])
            operation[key] = max(0, operation[key] + change)
        case 2:
            operation["unit"] = 1 - operation["unit"]
        case 3:
            operation["machine"] = rng.choice(MACHINES)
        case 4:
            index = rng.randrange(len(MACHINES))
            shop["machines"][index] = random_machine(rng, MACHINES[index])
        case _:
            rng.choice(shop["jobs"])["family"] = rng.choice("xyz")
    return shop, operations


def judged_cases(checker, seed):
    """Each is a shop, its operations, the swap rule, and whether the checker lets them pass."""

    def passes(shop, operations, swaps):
        try:
            return bool(checker["check"](checker["Shop"](shop), {"operations": operations}, swaps))
        except checker["Invalid"]:
            return False

    rng = random.Random(seed)
    machines = [random_machine(rng, name) for name in MACHINES]
    shop = {"stores": [{"name": "Rack", "places": rng.randint(1, 2)}], "machines": machines, "jobs": []}
    durations = rng.choice([[1, 1, 2], [0, 1, 1], [0, 0, 1]])
    operations = []
    for attempt in range(150):
        job, more = random_job(rng, f"J{attempt}", durations)
        larger = shop | {"jobs": [*shop["jobs"], job]}
        if len(larger["jobs"]) <= 6 and passes(larger, operations + more, swaps=True):
            shop, operations = larger, operations + more
    for case in [(shop, operations), *(mutated(rng, shop, operations) for _ in range(3))]:
        for swaps in [True, False]:
            yield *case, swaps, passes(*case, swaps)


@pytest.fixture(scope="module")
def checker(shared):
    return runpy.run_path(str(shared / "tools/check_shop_plan.py"))


def test_verify_agrees_with_the_independent_checker(blockshop, checker, tmp_path):
    verdicts = []
    for seed in range(25):
        for shop, operations, swaps, valid in judged_cases(checker, seed):
            (tmp_path / "plan.json").write_text(json.dumps({"operations": operations}))
            rule = [] if swaps else ["--no-swap"]
            run = blockshop("verify", "-", tmp_path / "plan.json", *rule, input=json.dumps(shop), status=None)
            assert run.returncode == (0 if valid else 1), (seed, shop, operations, run)
            verdicts.append(valid)
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8
