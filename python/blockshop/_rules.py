"""The rules of a shop as typed classes. Their fields are those of the JSON shop; Instance() checks them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from blockshop._tuples import WithAttributes
from blockshop._values import shown

Label = str | int
Duration = float | Decimal | timedelta
"""A number counts in the shop's unit of time."""
Moment = Duration | datetime | date | str
"""Working time since the start, or a date, perhaps as ISO text."""


@dataclass(frozen=True)
class Store:
    """A buffer that machines share. `places` is a number or "unlimited"."""

    name: Label
    places: int | str


@dataclass(frozen=True)
class Changeover:
    """The time between jobs of two families on a machine. It replaces the later job's set-up."""

    from_family: Label
    to_family: Label
    time: Duration


@dataclass(frozen=True)
class Machine:
    """`count` equal units.

    Jobs may wait for it in `buffer`: a number of places, "unlimited", or a Store or its name. After a job has
    left a unit, `clearance` passes before the next may enter. No job is on it in any [from, to) of `down`.
    """

    name: Label
    _: KW_ONLY
    count: int = 1
    buffer: int | str | Store | None = None
    clearance: Duration | None = None
    changeovers: Sequence[Changeover] = ()
    down: Sequence[tuple[Moment, Moment]] = ()


@dataclass(frozen=True)
class Option:
    """One machine on which a step can run. Without a `setup` of its own it has the step's."""

    machine: Label | Machine
    duration: Duration
    _: KW_ONLY
    setup: Duration | None = None


class _Pair(NamedTuple):
    machine: str
    duration: float


class Step(WithAttributes, _Pair):
    """Runs on one machine, or on any one of its `options`. It unpacks as (machine, duration), the first.

    `setup` passes before it after a job of another family. The next step starts at most `max_wait` after
    this one ends. `name` is only shown.
    """

    options: tuple[Option, ...] = ()
    setup: Duration = 0
    max_wait: Duration | None = None
    name: Label | None = None

    def __new__(
        cls,
        machine: Label | Machine | None = None,
        duration: Duration | None = None,
        *,
        options: Sequence[Option] = (),
        setup: Duration = 0,
        max_wait: Duration | None = None,
        name: Label | None = None,
    ) -> Step:
        if not isinstance(options, Sequence) or not all(isinstance(option, Option) for option in options):
            raise TypeError(f"options must be a list of Option(machine, duration), not {shown(options)}")
        if options:
            if machine is not None or duration is not None:
                raise TypeError("a Step takes a machine and a duration, or options, but not both")
            machine, duration = options[0].machine, options[0].duration
        step = tuple.__new__(cls, (machine, duration))
        return step._keep(options=tuple(options), setup=setup, max_wait=max_wait, name=name)

    def _compared(self) -> dict[str, object]:
        return {field: value for field, value in vars(self).items() if field != "name"}

    def _replace(self, /, **changes: Any) -> Step:
        if changes.get("options", self.options):
            changes = {"machine": None, "duration": None, **changes}
        return super()._replace(**changes)

    __replace__ = _replace


@dataclass(frozen=True)
class Job:
    """`copies` equal jobs. No step starts before `release`, and the last ends by `deadline`.

    `due` and `weight` count only in objectives. `family`, for set-ups, is the name unless it is given.
    """

    name: Label
    steps: Sequence[Step | tuple[Label | Machine, Duration]]
    _: KW_ONLY
    release: Moment | None = None
    due: Moment | None = None
    deadline: Moment | None = None
    weight: float | Decimal = 1
    family: Label | None = None
    copies: int = 1
