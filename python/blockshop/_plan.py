from __future__ import annotations

import html
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timezone
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from blockshop import _core
from blockshop._arguments import FileName, encode_path, one_of, truth
from blockshop._dates import WallClock, timestamp
from blockshop._errors import InputError, InvalidPlan
from blockshop._files import Input, OpenFile, input_of
from blockshop._frames import PlanWriter, is_frame
from blockshop._instance import Instance, native_instance, with_decimals
from blockshop._tuples import WithAttributes

if TYPE_CHECKING:
    from pandas import DataFrame

Objective = Literal["makespan", "tardiness", "flow-time"]
OBJECTIVES: tuple[Objective, ...] = ("makespan", "tardiness", "flow-time")  # In the core's order.
DATES = ("start_at", "end_at", "leave_at")
TOOLBAR_HEIGHT = 80


class _Times(NamedTuple):
    job: str
    step: int
    machine: str
    start: float
    end: float
    leave: float


class Operation(WithAttributes, _Times):
    """A step of a job in a plan. Processing is over at `end`, and the machine is free at `leave`.

    It unpacks as its first six fields. `unit` counts a machine's units from 0. The dates need a calendar.
    """

    unit: int = 0
    start_at: datetime | None = None
    end_at: datetime | None = None
    leave_at: datetime | None = None

    def __new__(
        cls,
        job: str,
        step: int,
        machine: str,
        start: float,
        end: float,
        leave: float,
        *,
        unit: int = 0,
        start_at: datetime | None = None,
        end_at: datetime | None = None,
        leave_at: datetime | None = None,
    ) -> Operation:
        operation = tuple.__new__(cls, (job, step, machine, start, end, leave))
        if unit or start_at or end_at or leave_at:
            operation._keep(unit=unit, start_at=start_at, end_at=end_at, leave_at=leave_at)
        return operation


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
        shop = self.instance
        steps = ((job, index, step) for job, route in shop.jobs.items() for index, step in enumerate(route))
        all_dates = shop._native.dates(self._native) if shop.start else repeat(None)
        operations = []
        for (job, index, step), timing, dates in zip(steps, self._native.timings, all_dates, strict=False):
            start, end, leave = map(shop._in_units, timing[:3])
            option, unit = timing[3:]
            machine = str(step.options[option].machine) if option else step.machine
            stamps = {
                name: timestamp(date, shop._time_zone) for name, date in zip(DATES, dates or (), strict=False)
            }
            operations.append(Operation(job, index, machine, start, end, leave, unit=unit, **stamps))
        return tuple(operations)

    def to_dataframe(self) -> DataFrame:
        """A row for each operation, with its unit and dates where the shop has them. It needs pandas."""
        frame = frame_of(self.instance, self.operations)
        return frame.assign(turn=self._native.turns) if self._native.turns else frame

    def write_gantt(self, file: FileName) -> None:
        """Writes the chart, as .html or .svg."""
        _core.write_report(encode_path("file", file), self.instance._native, self._native, {})

    def _repr_html_(self) -> str:
        return self._framed_report({})

    # The frame keeps the page's styles and scripts apart from the notebook's, and has the chart's shape.
    def _framed_report(self, result: Mapping[str, object]) -> str:
        page = _core.report_html(self.instance._native, self._native, result)
        width, height = map(float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', page)[0])
        shape = f"padding-top: calc({100 * height / width:.2f}% + {TOOLBAR_HEIGHT}px)"
        return (
            f'<div style="width: 100%; min-width: 840px"><div style="position: relative; {shape}">'
            '<iframe title="Gantt chart" sandbox="allow-scripts" '
            'style="position: absolute; inset: 0; width: 100%; height: 100%; border: 0" '
            f'srcdoc="{html.escape(page)}"></iframe></div></div>'
        )

    def __getstate__(self) -> tuple[Any, ...]:
        return self.instance, self._native.timings, self._native.turns

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.instance, self._native = state[0], _core.Plan(*state[1:])

    def __repr__(self) -> str:
        return f"<Plan: makespan {self.makespan}>"


class HasPlan(Protocol):
    """A Result, or a Progress."""

    @property
    def plan(self) -> Plan: ...


def frame_of(shop: Instance, operations: tuple[Operation, ...]) -> DataFrame:
    from pandas import DataFrame, Series

    frame = DataFrame(list(operations), columns=list(Operation._fields))
    if "count" in shop._native.rules():
        frame["unit"] = [operation.unit for operation in operations]
    zone = shop._time_zone
    for name in DATES if shop.start else ():
        dates = [getattr(operation, name) for operation in operations]
        if zone is not None:
            dates = [date and date.astimezone(timezone.utc).replace(tzinfo=None) for date in dates]
        # Nanoseconds, the default of pandas 2, end in the year 2262.
        column = Series(dates, dtype="datetime64[us]")
        frame[name] = column if zone is None else column.dt.tz_localize("UTC").dt.tz_convert(zone)
    return frame


def read_plan(source: FileName | OpenFile | DataFrame, instance: Instance) -> Plan:
    """Reads a JSON, CSV or .xlsx plan, or a DataFrame like that of to_dataframe(). It is not verified."""
    native_instance(instance, "read_plan(source, instance)")
    return plan_of(
        plan_input("source", source, instance, "a file's name, an open file or a DataFrame"), instance
    )


def plan_of(file: Input, instance: Instance) -> Plan:
    """Replanning can give a plan finer times than its shop has. Its instance then counts in those."""
    try:
        return Plan(instance, _core.read_plan(file.name, file.content, instance._native))
    except InvalidPlan:
        decimals = _decimals_of(file, instance)
        if decimals == instance._native.decimals():
            raise
    return plan_of(file, with_decimals(instance, decimals))


def _decimals_of(file: Input, instance: Instance) -> int:
    if file.content is not None or os.path.isfile(file.name):  # A pipe can be read only once.
        with suppress(InputError):
            (shop, _), _ = _core.read_earlier_plan(file.name, file.content, instance._native)
            return shop.decimals()
    return instance._native.decimals()


def _as_input(plan: Plan) -> Input:
    return Input(b"the plan", _core.plan_json(plan.instance._native, plan._native).encode())


def plan_input(argument: str, source: Any, instance: Instance, expected: str) -> Input:
    if isinstance(source, Plan):
        return _as_input(source)
    if is_frame(source):
        return Input(
            b"DataFrame", PlanWriter(WallClock(instance._time_zone)).csv("DataFrame", source).encode()
        )
    return input_of(argument, source, expected)


def plan_in(holder: object) -> Any:
    """The plan of a Result or a Progress. Anything else is returned as it is."""
    if is_frame(holder) or not hasattr(holder, "plan"):
        return holder
    if holder.plan is None:
        raise InputError(f"there is no plan: the status is {getattr(holder, 'status', 'unknown')}")
    return holder.plan


def carried_over(plan: Plan, instance: Instance) -> Plan:
    """The plan as one for `instance`, though it may have been made for another."""
    own, other = plan.instance._native, instance._native
    if own is other or (own.decimals() == other.decimals() and "options" not in own.rules() + other.rules()):
        return Plan(instance, plan._native)
    # Ticks and options are counted differently there, so it goes by times and labels.
    return plan_of(_as_input(plan), instance)


def verify(
    instance: Instance, plan: Plan | HasPlan, *, swaps: bool = True, objective: Objective = "makespan"
) -> float:
    """Returns the value of a valid plan. Raises InvalidPlan, with the first violation in words."""
    native_instance(instance, "verify(instance, plan)")
    if not isinstance(given := plan_in(plan), Plan):
        raise TypeError(f"a Plan or a Result is needed, not {type(given).__name__}; see read_plan()")
    index = OBJECTIVES.index(one_of("objective", objective, OBJECTIVES))
    checked = carried_over(given, instance)
    value = _core.verify(checked.instance._native, checked._native, truth("swaps", swaps), index)
    return checked.instance._value_in_units(value, index)
