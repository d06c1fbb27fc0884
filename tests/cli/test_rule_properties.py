"""Changes to a shop whose effect on the optimum is known, on small random shops that mix all rules."""

import copy
import importlib
import json
import math
import random

import pytest

OBJECTIVES = ["makespan", "tardiness", "flow-time"]


def one_more_place(shop, draws):
    machine = draws.choice(shop["machines"])
    if machine.get("buffer") == "Rack":
        shop["stores"][0]["places"] += 1
    elif machine.get("buffer") != "unlimited":
        machine["buffer"] = machine.get("buffer", 0) + 1


def one_more_unit(shop, draws):
    machine = draws.choice(shop["machines"])
    machine["count"] = machine.get("count", 1) + 1


def one_more_option(shop, draws):
    step = draws.choice(draws.choice(shop["jobs"])["steps"])
    if "options" not in step:
        step["options"] = [{key: step.pop(key) for key in ["machine", "duration", "setup"] if key in step}]
    used = [option["machine"] for option in step["options"]]
    others = [machine["name"] for machine in shop["machines"] if machine["name"] not in used]
    step["options"].append({"machine": draws.choice(others or ["Spare"]), "duration": draws.randint(1, 4)})


def with_buffers(shop, places):
    return shop | {"machines": [machine | {"buffer": places} for machine in shop["machines"]]}


@pytest.fixture(scope="module")
def shops(root):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(root / "bench")
        draw = importlib.import_module("random_shops").ShopWithRules
    return {seed: draw(seed, longest=9).shop for seed in range(1000, 1024)}


@pytest.fixture(scope="module")
def optimum(blockshop, check_result):
    def solve(shop, seed, *flags):
        rule = ["--objective", OBJECTIVES[seed % 3], *(["--no-swap"] if seed % 2 else [])]
        result = blockshop.json("solve", "-", *rule, *flags, input=json.dumps(shop), status=None)
        if result["status"] == "infeasible":
            return math.inf
        assert result["status"] == "optimal", seed
        check_result(shop, result)
        return result["value"]

    return solve


@pytest.fixture(scope="module")
def optima(shops, optimum):
    return {seed: optimum(shop, seed) for seed, shop in shops.items()}


@pytest.mark.parametrize("widen", [one_more_place, one_more_unit, one_more_option])
def test_more_room_never_makes_the_optimum_worse(shops, optimum, optima, widen):
    wider = {}
    for seed, shop in copy.deepcopy(shops).items():
        widen(shop, random.Random(seed))
        wider[seed] = optimum(shop, seed)
    assert [seed for seed in shops if wider[seed] > optima[seed]] == []
    assert wider != optima


def test_a_place_for_every_job_is_as_good_as_unlimited(shops, optimum):
    for seed, shop in shops.items():
        jobs = sum(job.get("copies", 1) for job in shop["jobs"])
        assert optimum(with_buffers(shop, jobs), seed) == optimum(with_buffers(shop, "unlimited"), seed), seed


def test_the_order_of_the_file_does_not_matter(shops, optimum, optima):
    turned = {seed: {key: value[::-1] for key, value in shop.items()} for seed, shop in shops.items()}
    assert {seed: optimum(shop, seed) for seed, shop in turned.items()} == optima


def test_the_sequential_scheme_agrees(shops, optimum, optima):
    assert {seed: optimum(shop, seed, "--scheme", "sequential") for seed, shop in shops.items()} == optima
