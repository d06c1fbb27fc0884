from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """A file, a shop or an option is wrong. The message says where, and why.

    The attributes give the same as data, and are None where they are not known. In a sheet, `line` is a row.
    `step` counts from 0, `field` is named as in a JSON shop, and `option` is the keyword that is wrong or
    that would settle the matter. `cause` is the message without the file, job or machine in front.
    """

    def __init__(
        self,
        *args: object,
        cause: str | None = None,
        file: str | None = None,
        sheet: str | None = None,
        line: int | None = None,
        job: str | None = None,
        step: int | None = None,
        machine: str | None = None,
        field: str | None = None,
        option: str | None = None,
    ) -> None:
        super().__init__(*args)
        self.cause = str(self) if cause is None else cause
        self.file, self.sheet, self.line = file, sheet, line
        self.job, self.step, self.machine = job, step, machine
        self.field, self.option = field, option


class InvalidPlan(InputError):
    """A plan breaks a rule, or is not one for this shop. The message gives the first violation."""


class MachineError(OSError):
    """The computer failed us: a full disk, say. If that ended a solve, `plan` is its best plan so far."""

    plan: Any = None  # A Plan, whose module imports this one.


class BlockshopWarning(UserWarning):
    """What a reader ignored or assumed, or what a run had to work around."""


def bad_option(option: str, complaint: str) -> InputError:
    return InputError(f"{option} {complaint}", option=option)


def bad_route(job: str, step: int | None, cause: str, field: str | None = None) -> InputError:
    subject = f"job {job}" if step is None else f"job {job} step {step}"
    return InputError(f"{subject}: {cause}", cause=cause, job=job, step=step, field=field)


def warn(message: str) -> None:
    """The warning points to the caller's line, however deep in the package it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, BlockshopWarning, stacklevel=level)


def warn_of_notes(notes: Iterable[str]) -> None:
    for note in notes:
        warn(note)
