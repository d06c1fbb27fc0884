"""The blocking job shop for OR-Tools CP-SAT. It shares no code with the solver."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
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


def build_model(shop: Shop, swaps: bool) -> cp_model.CpModel:
    """An interval per step, from its start to the job's next start. Durations must be positive.

    Without swaps, time is cut finer and each machine stays empty for one fine tick between two jobs. No chain
    has enough such ticks to add up to a whole unit, and a ring of them is impossible.
    """
    fine = 1 if swaps else sum(map(len, shop)) + 1
    gap = 0 if swaps else 1
    horizon = fine * (sum(duration for job in shop for _, duration in job) + 1)
    model = cp_model.CpModel()
    makespan = model.new_int_var(0, horizon // fine, "")
    on_machine = defaultdict(list)
    for job in shop:
        assert all(a[0] != b[0] for a, b in combinations(job, 2)), "a job visits a machine twice"
        events = [model.new_int_var(0, horizon, "") for _ in range(len(job) + 1)]
        for step, (machine, duration) in enumerate(job):
            least = fine * duration + gap
            length = model.new_int_var(least, least if step == len(job) - 1 else horizon, "")
            on_machine[machine].append(
                model.new_interval_var(events[step], length, events[step + 1] + gap, "")
            )
        model.add(events[-1] <= fine * makespan + fine - 1)
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)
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
