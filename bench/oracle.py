"""Holds Blockshop's answers to those that CP-SAT proves. A case is a problem as JSON, and its optimum."""

import json
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import cp_sat
from cp_sat import Json, Problem
from harness import BUILD, PROGRAM
from random_shops import ShopWithRules, plain_shop

# Blockshop needs milliseconds for these shops.
PATIENCE = 60
BROKEN_PAST = "before now breaks a rule"


def problem_of(case: Json) -> Problem:
    earlier = case["start_from"]["operations"] if "now" in case else []
    return Problem(case["shop"], case["objective"], case["swaps"], earlier, case.get("now", 0))


def plain_case(seed: int, longest: int) -> Json:
    return {"seed": seed, "objective": "makespan", "swaps": seed % 2 == 0, "shop": plain_shop(seed, longest)}


def case_with_rules(seed: int, longest: int, seconds: float) -> Json:
    """Every fifth is planned again at some moment, after a change."""
    drawn = ShopWithRules(seed, longest)
    case: Json = {"seed": seed, "objective": cp_sat.OBJECTIVES[seed % 3], "swaps": seed % 2 == 0}
    if seed % 5 == 4 and (plan := cp_sat.solve(Problem(drawn.shop, swaps=case["swaps"]), 1, seconds)).value:
        now = drawn.draws.randint(0, plan.value * 2 // 3)
        return case | {"now": now, "start_from": {"operations": plan.operations}, "shop": drawn.changed(now)}
    return case | {"shop": drawn.shop}


def fault_of_blockshop(case: Json) -> str | None:
    with tempfile.TemporaryDirectory() as folder:
        command = [*PROGRAM, "solve", "shop.json", "--json", "--objective", case["objective"]]
        command += ["--time-limit", str(PATIENCE), *([] if case["swaps"] else ["--no-swap"])]
        Path(folder, "shop.json").write_text(json.dumps(case["shop"]))
        if "now" in case:
            Path(folder, "earlier.json").write_text(json.dumps(case["start_from"]))
            command += ["--start-from", "earlier.json", "--now", str(case["now"])]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if case["optimum"] is None and done.returncode == 2 and BROKEN_PAST in done.stderr:
        return None
    if done.returncode not in (0, 4):
        return f"Blockshop exits {done.returncode}: {done.stderr.strip()}"
    result = json.loads(done.stdout)
    expected = "infeasible" if case["optimum"] is None else "optimal"
    if (result["status"], result.get("value")) == (expected, case["optimum"]):
        return None
    return f"Blockshop says {result['status']} {result.get('value')}, and CP-SAT {expected} {case['optimum']}"


def consult(cases: Iterable[Json], seconds: float) -> None:
    """A case that states its optimum tests CP-SAT too. Exits with an error if any answers differ."""
    tally: Counter[str] = Counter()
    differing = []
    for case in cases:
        answer = cp_sat.solve(problem_of(case), 1, seconds)
        if not answer.is_proved:
            print(f"seed {case['seed']}: left out, as CP-SAT has no proof after {seconds:g} s", flush=True)
            continue
        tally.update(
            shops=1, infeasible=answer.value is None, replanned="now" in case, no_swap=not case["swaps"]
        )
        if case.setdefault("optimum", answer.value) != answer.value:
            fault: str | None = f"CP-SAT proves {answer.value}, but the case states {case['optimum']}"
        else:
            fault = fault_of_blockshop(case)
        if fault:
            print(f"seed {case['seed']}: {fault}", flush=True)
            differing.append(case)
    if differing:
        file = BUILD / "bench" / "differing.jsonl"
        file.parent.mkdir(exist_ok=True)
        file.write_text("".join(json.dumps(case) + "\n" for case in differing))
        raise SystemExit(
            f"error: the answers differ on {len(differing)} of {tally['shops']} shops; see {file}"
        )
    if not tally:
        raise SystemExit("error: nothing was compared")
    print(
        f"CP-SAT proves the same on all {tally['shops']} shops: {tally['no_swap']} without swaps, "
        f"{tally['replanned']} replanned, {tally['infeasible']} infeasible."
    )
