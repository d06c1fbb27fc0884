"""Shops with rules reach the core as JSON, so that they are checked just as a file is."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from itertools import islice
from typing import Any

from blockshop import _core
from blockshop._arguments import unicode_text
from blockshop._dates import as_date
from blockshop._errors import InputError, warn_of_notes
from blockshop._keywords import Settings
from blockshop._rules import Changeover, Job, Machine, Option, Step, Store
from blockshop._values import (
    as_timedelta,
    is_iterable,
    is_missing,
    is_number,
    shown,
    spell_number,
    spell_timedelta,
)

MOST_NESTING = 64
JSON_NAMES = {"from_family": "from", "to_family": "to"}


def is_json_shop(jobs: object) -> bool:
    """A dict of routes may have a job called "jobs", but a route holds no dicts."""
    listed = jobs.get("jobs") if isinstance(jobs, Mapping) else None
    return isinstance(listed, list | tuple) and any(isinstance(job, Mapping) for job in listed)


def shop_of_dict(
    shop: Mapping[str, Any], settings: Settings, *, can_state_calendar: bool = True
) -> _core.Instance:
    calendar = shop.get("calendar")
    calendar = calendar if isinstance(calendar, Mapping) else {}
    if (start := as_date(calendar.get("start"))) is not None:
        settings.clock.text_of(start)  # The start's zone comes before those of the jobs.
    unit = settings.time_unit or str(calendar.get("unit") or "")
    text = "".join(piece for _, piece in _JsonWriter(settings, unit).pieces(shop, ""))

    def path_of_line(line: int) -> str:
        """Each value starts a line, and the first is on line 2."""
        paths = (path for path, _ in _JsonWriter(settings, unit).pieces(shop, "") if path is not None)
        return next(islice(paths, max(line - 2, 0), None), "")

    native, notes = _core.read_json(text, settings.for_core, path_of_line, can_state_calendar)
    warn_of_notes(notes)
    return native


def shop_of_classes(
    jobs: list[Job], machines: Iterable[Machine], stores: Iterable[Store], settings: Settings
) -> _core.Instance:
    listed = _ListedParts()
    for machine in _all_of("machines", machines, Machine):
        listed.label_of(machine)
    for store in _all_of("stores", stores, Store):
        listed.label_of(store)
    stated = [_stated(job) | {"steps": [listed.step(step) for step in job.steps]} for job in jobs]
    shop = {"jobs": stated, "machines": [listed.machine(one) for one in listed.machines.values()] or None}
    shop["stores"] = [_stated(store) for store in listed.stores.values()] or None
    return shop_of_dict(shop, settings, can_state_calendar=False)


def _all_of(name: str, items: Any, kind: type) -> list[Any]:
    if is_iterable(items):
        items = list(items)
        if all(isinstance(item, kind) for item in items):
            return list(items)
    raise TypeError(f"{name} must be a list of {kind.__name__} objects, not {shown(items)}")


def _stated(part: Job | Option | Machine | Changeover | Store) -> dict[str, Any]:
    """The part's fields that differ from their defaults, which spares a large shop most of its text."""
    values = {field: getattr(part, field.name) for field in fields(part)}
    return {
        JSON_NAMES.get(field.name, field.name): value
        for field, value in values.items()
        if type(value) is not type(field.default) or value != field.default
    }


class _ListedParts:
    """Gathers the Machine and Store objects that others refer to."""

    def __init__(self) -> None:
        self.machines: dict[str, Machine] = {}
        self.stores: dict[str, Store] = {}

    def label_of(self, part: object) -> object:
        if not isinstance(part, Machine | Store):
            return part
        if is_iterable(part.name):
            raise InputError(
                f"a {type(part).__name__} has one name, a text or a number, not {shown(part.name)}"
            )
        label = spell_number(part.name)
        known: dict[str, Any] = self.machines if isinstance(part, Machine) else self.stores
        if (first := known.setdefault(label, part)) is not part and first != part:
            raise InputError(f"two different {type(part).__name__.lower()}s are called {label!r}")
        return label

    def step(self, step: Any) -> dict[str, Any]:
        if isinstance(step, Step) and step.options:
            stated = {"options": [self.option(option) for option in step.options]}
            return vars(step) | stated
        machine, duration = step
        return {"machine": self.label_of(machine), "duration": duration} | (
            vars(step) if isinstance(step, Step) else {}
        )

    def option(self, option: Option) -> dict[str, Any]:
        return _stated(option) | {"machine": self.label_of(option.machine)}

    def machine(self, machine: Machine) -> dict[str, Any]:
        listed = _all_of(
            f"the changeovers of machine {spell_number(machine.name)}", machine.changeovers, Changeover
        )
        return _stated(machine) | {
            "count": machine.count,  # A list of machines that states no rule would not be read.
            "buffer": self.label_of(machine.buffer),
            "changeovers": [_stated(changeover) for changeover in listed],
        }


class _JsonWriter:
    def __init__(self, settings: Settings, unit: str) -> None:
        self._clock = settings.clock
        self._unit = unit

    def pieces(
        self, value: Any, path: str, key: str = "", depth: int = 0
    ) -> Iterator[tuple[str | None, str]]:
        """The JSON text. A piece that starts a value has that value's path, and starts a line."""
        if depth > MOST_NESTING:
            raise InputError(f"{path[:60]}...: the shop is nested more than {MOST_NESTING} levels deep")
        if isinstance(value, Mapping):
            yield path, f"\n{key}{{"
            for index, (name, member) in enumerate(value.items()):
                label = unicode_text(f"{path or 'the shop'}: the key", spell_number(name))
                yield None, "," * (index > 0)
                yield from self.pieces(
                    member, f"{path}.{label}".lstrip("."), f"{json.dumps(label)}:", depth + 1
                )
            yield None, "}"
        elif _is_list(value):
            yield path, f"\n{key}["
            for index, item in enumerate(value):
                yield None, "," * (index > 0)
                yield from self.pieces(item, f"{path}[{index}]", "", depth + 1)
            yield None, "]"
        else:
            yield path, f"\n{key}{self._single(value, path)}"

    def _single(self, value: object, path: str) -> str:
        if isinstance(value, str):
            return json.dumps(unicode_text(f"{path}:", value), ensure_ascii=False)
        if isinstance(value, bool):
            return json.dumps(value)
        if hasattr(value, "columns"):
            raise InputError(f"{path}: a DataFrame cannot stand here; see Instance.from_dataframes()")
        if is_missing(value):
            return "null"
        if (length := as_timedelta(value)) is not None:
            return spell_timedelta(f"{path}:", length, self._unit)
        if (moment := as_date(value)) is not None:
            return json.dumps(self._clock.text_of(moment))
        if not is_number(value):
            raise InputError(f"{path}: {shown(value)} is no number, text, date, list or dict")
        text = spell_number(value)
        return text if math.isfinite(float(text)) else json.dumps(text)


def _is_list(value: object) -> bool:
    """An iterator does not count, since the path for a message needs a second pass."""
    return is_iterable(value) and hasattr(value, "__len__") and not hasattr(value, "columns")
