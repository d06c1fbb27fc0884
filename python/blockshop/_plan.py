from __future__ import annotations

import html
import os
import re
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from blockshop import _core
from blockshop._instance import Instance, native_instance
from blockshop._values import FileName, encode_path, frame_as_csv

if TYPE_CHECKING:
    from pandas import DataFrame

TOOLBAR_HEIGHT = 80


class Operation(NamedTuple):
    """A step of a job in a plan. Processing is over at `end`, and the machine is free at `leave`."""

    job: str
    step: int
    machine: str
    start: float
    end: float
    leave: float


class Plan:
    """The times of a shop's operations, from solve() or read_plan(). A notebook shows it as a chart."""

    def __init__(self, instance: Instance, native: _core.Plan) -> None:
        self.instance = instance
        self._native = native

    @property
    def makespan(self) -> float:
        return self.instance._in_units(self._native.makespan())

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Job by job, step by step, in the instance's order."""
        timings = iter(self._native.timings())
        return tuple(
            Operation(job, index, step.machine, *map(self.instance._in_units, next(timings)))
            for job, route in self.instance.jobs.items()
            for index, step in enumerate(route)
        )

    def to_dataframe(self) -> DataFrame:
        """A row for each operation. It needs pandas."""
        from pandas import DataFrame

        frame = DataFrame(list(self.operations), columns=list(Operation._fields))
        return frame.assign(turn=self._native.turns) if self._native.turns else frame

    def write_gantt(self, file: FileName) -> None:
        """Writes the chart, as .html or .svg."""
        _core.write_gantt(encode_path(file), self.instance._native, self._native)

    # The frame keeps the page's styles and scripts apart from the notebook's, and has the chart's shape.
    def _repr_html_(self) -> str:
        page = _core.gantt_html(self.instance._native, self._native)
        width, height = map(float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', page)[0])
        shape = f"padding-top: calc({100 * height / width:.2f}% + {TOOLBAR_HEIGHT}px)"
        return (
            f'<div style="width: 100%; min-width: 840px"><div style="position: relative; {shape}">'
            '<iframe title="Gantt chart" sandbox="allow-scripts" '
            'style="position: absolute; inset: 0; width: 100%; height: 100%; border: 0" '
            f'srcdoc="{html.escape(page)}"></iframe></div></div>'
        )

    def __getstate__(self) -> tuple[Any, ...]:
        return self.instance, self._native.timings(), self._native.turns

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.instance, self._native = state[0], _core.Plan(*state[1:])

    def __repr__(self) -> str:
        return f"<Plan: makespan {self.makespan}>"


class HasPlan(Protocol):
    """A Result, or a Progress."""

    @property
    def plan(self) -> Plan: ...


def read_plan(source: FileName | DataFrame, instance: Instance) -> Plan:
    """Reads a JSON or CSV plan, or a DataFrame like that of to_dataframe(). See verify() for the rules."""
    shop = native_instance(instance, "read_plan(source, instance)")
    if isinstance(source, str | os.PathLike):
        return Plan(instance, _core.read_plan(encode_path(source), shop))
    return Plan(instance, _core.parse_plan(frame_as_csv(source), "DataFrame", shop))


def native_plan(plan: Plan | HasPlan) -> _core.Plan:
    plan = getattr(plan, "plan", plan)
    if not isinstance(plan, Plan):
        raise TypeError(f"a Plan or a Result is needed, not {type(plan).__name__}; see read_plan()")
    return plan._native


def verify(instance: Instance, plan: Plan | HasPlan, *, swaps: bool = True) -> float:
    """Returns the makespan of a valid plan. Raises InvalidPlan, with the first violation in words."""
    shop, native = native_instance(instance, "verify(instance, plan)"), native_plan(plan)
    _core.verify(shop, native, bool(swaps))
    return instance._in_units(native.makespan())
