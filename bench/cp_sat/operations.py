"""The variables of each operation, and the rules within one job."""

from dataclasses import dataclass, field
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, IntVar

from .problem import Job, Json, Machine, Step


@dataclass(eq=False)
class Operation:
    job: Job
    index: int
    start: IntVar
    end: IntVar
    leave: IntVar
    # From start to leave.
    length: IntVar
    on_machine: dict[Machine, IntVar]
    on_unit: dict[Machine, list[IntVar]]
    # By machine: that it is one stay there with the step before.
    continues: dict[Machine, IntVar] = field(default_factory=dict)

    @property
    def step(self) -> Step:
        return self.job.steps[self.index]


def one_of(model: CpModel, count: int, wanted: IntVar) -> list[IntVar]:
    """Literals of which one holds if `wanted` does, and else none."""
    if count == 1:
        return [wanted]
    literals = [model.new_bool_var("") for _ in range(count)]
    model.add_exactly_one([*literals, ~wanted])
    return literals


def add_job(model: CpModel, job: Job, horizon: int) -> list[Operation]:
    def new_time() -> IntVar:
        return model.new_int_var(job.release, horizon, "")

    starts = [new_time() for _ in job.steps]
    operations = []
    for index, (step, start) in enumerate(zip(job.steps, starts, strict=True)):
        chosen = dict(zip(step.options, one_of(model, len(step.options), model.new_constant(1)), strict=True))
        units = {machine: one_of(model, machine.count, literal) for machine, literal in chosen.items()}
        durations = [option.duration for option in step.options.values()]
        is_last = index + 1 == len(job.steps)
        leave = end = new_time()
        if not is_last:
            has_buffer = any(machine.store.places != 0 for machine in job.steps[index + 1].options)
            leave = new_time() if has_buffer else starts[index + 1]
        length = model.new_int_var(min(durations), max(durations) if is_last else horizon, "")
        model.add(end == start + sum(step.options[m].duration * literal for m, literal in chosen.items()))
        model.add(end <= leave)
        model.add(start + length == leave)
        operations.append(Operation(job, index, start, end, leave, length, chosen, units))
    for first, second in pairwise(operations):
        link(model, first, second)
    if job.deadline is not None:
        model.add(operations[-1].end <= job.deadline)
    return operations


def link(model: CpModel, first: Operation, second: Operation) -> None:
    model.add(first.leave <= second.start)
    if first.step.max_wait is not None:
        model.add(second.start <= first.end + first.step.max_wait)
    for machine, is_next in second.on_machine.items():
        if machine.store.places == 0:
            model.add(first.leave == second.start).only_enforce_if(is_next)
        if machine not in first.on_machine:
            continue
        # A job that comes back to its machine in the instant that it leaves has never left its unit.
        stays = second.continues[machine] = model.new_bool_var("")
        both = [first.on_machine[machine], is_next]
        model.add_bool_and(both).only_enforce_if(stays)
        model.add(first.leave == second.start).only_enforce_if(stays)
        model.add(first.leave < second.start).only_enforce_if([*both, ~stays])
        for before, after in zip(first.on_unit[machine], second.on_unit[machine], strict=True):
            model.add(before == after).only_enforce_if(stays)


def keep_past(model: CpModel, operation: Operation, earlier: Json | None, now: int) -> None:
    if earlier is None or earlier["start"] >= now:
        model.add(operation.start >= now)
        return
    model.add_bool_or(
        literal
        for machine, units in operation.on_unit.items()
        for unit, literal in enumerate(units)
        if (machine.name, unit) == (earlier["machine"], earlier.get("unit", 0))
    )
    model.add(operation.start == earlier["start"])
    if earlier["leave"] < now:
        model.add(operation.leave == earlier["leave"])
    # A last step leaves when it ends, whatever its duration has become.
    elif operation.step is not operation.job.steps[-1]:
        model.add(operation.leave >= now)
