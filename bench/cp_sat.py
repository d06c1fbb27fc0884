"""The blocking job shop for OR-Tools CP-SAT. It shares no code with the solver."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path

from ortools.sat.python import cp_model

Shop = list[list[tuple[int, int]]]


@dataclass(frozen=True)
class Answer:
    makespan: int | None
    is_optimal: bool
    seconds: float


def read_shop(file: Path) -> Shop:
    rows = [list(map(int, line.split())) for line in file.read_text().splitlines() if line.strip()]
    return [list(zip(row[::2], row[1::2], strict=True)) for row in rows[1:]]


def forbid_swaps(model: cp_model.CpModel, shop: Shop, events: list[list[cp_model.IntVar]]) -> None:
    """All moves take turns, and a job enters a machine at a later turn than the one before it left."""
    turns = [[model.new_int_var(0, sum(map(len, events)), "") for _ in job] for job in events]
    for job_turns in turns:
        for earlier, later in pairwise(job_turns):
            model.add(earlier < later)
    steps = [(job, step) for job, route in enumerate(shop) for step in range(len(route))]
    for (a, i), (b, k) in combinations(steps, 2):
        if shop[a][i][0] == shop[b][k][0]:
            a_is_first = model.new_bool_var("")
            for values, gap in ((events, 0), (turns, 1)):
                model.add(values[a][i + 1] + gap <= values[b][k]).only_enforce_if(a_is_first)
                model.add(values[b][k + 1] + gap <= values[a][i]).only_enforce_if(~a_is_first)


def build_model(shop: Shop, swaps: bool) -> cp_model.CpModel:
    """An interval per step, from its start to the job's next start. No job visits a machine twice."""
    horizon = sum(duration for job in shop for _, duration in job)
    model = cp_model.CpModel()
    events = [[model.new_int_var(0, horizon, "") for _ in range(len(job) + 1)] for job in shop]
    on_machine = defaultdict(list)
    for job, times in zip(shop, events, strict=True):
        for step, (machine, duration) in enumerate(job):
            length = model.new_int_var(duration, duration if step == len(job) - 1 else horizon, "")
            on_machine[machine].append(model.new_interval_var(times[step], length, times[step + 1], ""))
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)
    if not swaps:
        forbid_swaps(model, shop, events)
    makespan = model.new_int_var(0, horizon, "")
    model.add_max_equality(makespan, [times[-1] for times in events])
    model.minimize(makespan)
    return model


def solve(shop: Shop, workers: int, seconds: float, swaps: bool = True) -> Answer:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(build_model(shop, swaps))
    has_plan = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return Answer(
        round(solver.objective_value) if has_plan else None, status == cp_model.OPTIMAL, solver.wall_time
    )
