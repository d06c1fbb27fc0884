"""Puts the model together, gives it its objective, and runs it."""

from dataclasses import dataclass, field

from ortools.sat.python import cp_model

from .operations import Operation, add_job, keep_past
from .problem import Job, Json, Problem, jobs_of
from .resources import Resources

STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


@dataclass(frozen=True)
class Answer:
    status: str
    value: int | None
    seconds: float
    operations: list[Json] = field(repr=False)

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


def horizon_of(jobs: list[Job], now: int) -> int:
    """No path of a plan that starts all as early as it can is longer: it passes each step and gap once."""
    machines = {machine for job in jobs for step in job.steps for machine in step.options}
    longest_changeover = {machine: max(machine.changeovers.values(), default=0) for machine in machines}
    horizon = max(now, *(job.release for job in jobs), *(until for m in machines for _, until in m.down))
    for job in jobs:
        for step in job.steps:
            # The 1 is for a wait in the buffer between two steps on one machine, which must take time.
            horizon += 1 + max(
                option.duration + machine.clearance + max(option.setup, longest_changeover[machine])
                for machine, option in step.options.items()
            )
    return horizon


def add_objective(model: cp_model.CpModel, objective: str, lasts: list[Operation], horizon: int) -> None:
    if objective == "makespan":
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, [last.end for last in lasts])
        model.minimize(makespan)
        return
    terms = []
    for last in lasts:
        since = last.job.release if objective == "flow-time" else last.job.due
        if since is not None:
            excess = model.new_int_var(0, max(0, horizon - since), "")
            model.add_max_equality(excess, [0, last.end - since])
            terms.append(last.job.weight * excess)
    model.minimize(sum(terms))


def timing_of(solver: cp_model.CpSolver, operation: Operation) -> Json:
    machine, unit = next(
        (machine.name, unit)
        for machine, units in operation.on_unit.items()
        for unit, literal in enumerate(units)
        if solver.value(literal)
    )
    times = {key: solver.value(getattr(operation, key)) for key in ("start", "end", "leave")}
    return {"job": operation.job.name, "step": operation.index, "machine": machine, "unit": unit} | times


def solve(problem: Problem, workers: int, seconds: float) -> Answer:
    jobs = jobs_of(problem.shop)
    horizon = horizon_of(jobs, problem.now)
    model = cp_model.CpModel()
    routes = [add_job(model, job, horizon) for job in jobs]
    operations = [operation for route in routes for operation in route]
    if problem.now:
        earlier = {(timing["job"], timing["step"]): timing for timing in problem.earlier}
        for operation in operations:
            keep_past(model, operation, earlier.get((operation.job.name, operation.index)), problem.now)
    Resources(model, routes, horizon, problem.swaps)
    add_objective(model, problem.objective, [route[-1] for route in routes], horizon)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = seconds
    status = STATUSES.get(solver.solve(model))
    if status is None:
        raise SystemExit(f"error: CP-SAT refuses the model: {model.validate()}")
    if status in ("infeasible", "unknown"):
        return Answer(status, None, solver.wall_time, [])
    plan = [timing_of(solver, operation) for operation in operations]
    return Answer(status, round(solver.objective_value), solver.wall_time, plan)
