from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from functools import cached_property
from pathlib import PurePath
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from blockshop import _core
from blockshop._arguments import FileName, unicode_text, whole_number, wrong_type
from blockshop._dates import timestamp
from blockshop._errors import InputError, warn, warn_of_notes
from blockshop._files import OpenFile, input_of
from blockshop._frames import FrameWriter, is_frame
from blockshop._json_shop import is_json_shop, shop_of_classes, shop_of_dict
from blockshop._keywords import FileKeywords, Settings, ShopKeywords, TableKeywords
from blockshop._routes import checked_steps, plain_shop
from blockshop._rules import Duration, Job, Label, Machine, Option, Step, Store
from blockshop._values import in_units, is_iterable, spell_number

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

Route = Iterable[Sequence[Label | Machine | Duration]]


class Instance:
    """A shop. It never changes.

    `jobs` is a list of Job objects or of routes, or a dict from each job's label to its route. A route is a
    list of Step objects or (machine, duration) pairs. Labels become text, and routes in a list are labelled
    from "0". A Machine or a Store need be listed only if the steps or machines refer to it by name.
    """

    _time_zone: tzinfo | None = None

    def __init__(
        self,
        jobs: Iterable[Job | Route] | Mapping[Any, Route],
        *,
        machines: Iterable[Machine] = (),
        stores: Iterable[Store] = (),
        name: str = "",
        **keywords: Unpack[ShopKeywords],
    ) -> None:
        settings = Settings("Instance()", keywords, ShopKeywords)
        name = unicode_text("name", name)
        lists_parts = any(not isinstance(parts, Sequence) or parts for parts in (machines, stores))
        if isinstance(jobs, Mapping) and is_json_shop(jobs):
            if lists_parts:
                raise TypeError(
                    "Instance(): a dict in the shape of a JSON shop lists its own machines and stores"
                )
            native = shop_of_dict(jobs, settings)
        else:
            labelled = _labelled(jobs)
            if lists_parts or settings.for_core or not all(_is_plain(job) for _, job in labelled):
                typed = [job if isinstance(job, Job) else Job(label, job) for label, job in labelled]
                native = shop_of_classes(typed, machines, stores, settings)
            else:
                native = plain_shop(labelled, name)
        self._native, self._time_zone = _named(native, name), settings.clock.zone

    @staticmethod
    def from_dict(shop: Mapping[str, Any], *, name: str = "", **keywords: Unpack[ShopKeywords]) -> Instance:
        """A shop from a dict in the shape of a JSON file. Its times may also be dates and timedeltas."""
        if not isinstance(shop, Mapping):
            raise wrong_type("the shop", "a dict", shop)
        settings = Settings("from_dict()", keywords, ShopKeywords)
        return wrap(_named(shop_of_dict(shop, settings), name), settings.clock.zone)

    @staticmethod
    def from_dataframe(frame: DataFrame, *, name: str = "", **keywords: Unpack[TableKeywords]) -> Instance:
        """A shop from a table, read as a CSV file would be. In messages, line 2 is the first row."""
        return _from_frames({"DataFrame": frame}, name, Settings("from_dataframe()", keywords, TableKeywords))

    @staticmethod
    def from_dataframes(
        *frames: DataFrame | Sequence[DataFrame] | Mapping[str, DataFrame],
        name: str = "",
        **keywords: Unpack[TableKeywords],
    ) -> Instance:
        """A shop from tables of steps, orders, machines, changeovers, down times and shifts, in any order.

        They are told apart by their headings. In a dict, their keys name them in messages.
        """
        settings = Settings("from_dataframes()", keywords, TableKeywords)
        named: dict[str, Any] = {}
        for given in frames:
            if isinstance(given, Mapping):
                if repeated := named.keys() & map(str, given):
                    raise InputError(f"two frames are called {min(repeated)!r}")
                named |= {unicode_text("the frame's name", str(key)): one for key, one in given.items()}
            else:
                for one in given if isinstance(given, list | tuple) else [given]:
                    named[f"DataFrame {len(named) + 1}"] = one
        if not named:
            raise InputError("from_dataframes() needs at least a table of steps")
        return _from_frames(named, name, settings)

    def to_dict(self) -> dict[str, Any]:
        """The shop with all rules, for from_dict(). Copies are spelt out, and dates are working time."""
        shop: dict[str, Any] = json.loads(self._native.json())
        if self.start is not None and self._time_zone is not None:
            shop["calendar"]["start"] = self.start  # As text it would lose its zone.
        return shop

    @property
    def name(self) -> str:
        return self._native.name()

    @property
    def time_unit(self) -> str | None:
        """What its times count, if that is known: "s", "min", "h" or "d"."""
        return self._native.time_unit() or None

    @cached_property
    def start(self) -> datetime | None:
        """Time 0, if the shop has a calendar."""
        seconds = self._native.start()
        return None if seconds is None else timestamp(seconds, self._time_zone)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        return tuple(self._native.machines())

    @cached_property
    def jobs(self) -> Mapping[str, tuple[Step, ...]]:
        """Each job's route, by its label. to_dict() has the other rules."""
        shop = json.loads(self._native.json(), parse_int=float if self._native.decimals() else int)
        return MappingProxyType({job["name"]: tuple(map(_step_of, job["steps"])) for job in shop["jobs"]})

    def _in_units(self, ticks: int) -> float:
        return in_units(ticks, self._native.decimals())

    def _value_in_units(self, ticks: int, objective: int) -> float:
        return in_units(ticks, self._native.value_decimals(objective))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._native.shop(), self._time_zone

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._native, self._time_zone = _core.Instance(state[0]), state[1]

    def __repr__(self) -> str:
        sizes = f"{len(self.jobs)} x {len(self.machines)}, {self._native.operations()} operations"
        if rules := self._native.rules():
            sizes += f", with {', '.join(rules)}"
        return f"<Instance {self.name!r}: {sizes}>" if self.name else f"<Instance: {sizes}>"


def read(source: FileName | OpenFile, **keywords: Unpack[FileKeywords]) -> Instance:
    """Reads a file in any supported format, by its name or open, or a folder of tables.

    It also makes Taillard's shops, such as "ta01" or "tfs001". The keywords settle what a file leaves open,
    and a message names the one that is needed. Positions count from 1. What was ignored or assumed comes as
    a BlockshopWarning.
    """
    settings = Settings("read()", keywords, FileKeywords)
    if is_frame(source) or isinstance(source, Mapping):
        raise TypeError("read() takes a file; see Instance.from_dataframe() and Instance.from_dict()")
    file = input_of("source", source)
    if file.is_decoded:
        settings.for_core["encoding"] = "utf-8"
    native, notes = _core.read(file.name, file.content, settings.for_core)
    warn_of_notes(notes)
    if file.content is not None and not native.name() and not file.name.startswith(b"<"):
        native = native.with_name(PurePath(file.name.decode()).stem)
    return wrap(native, settings.clock.zone)


def generate(jobs: int, machines: int, *, seed: int = 0) -> Instance:
    """A random shop from Taillard's generator: each job visits every machine once, for 1 to 99."""
    jobs, machines = whole_number("jobs", jobs, 1, 10**6), whole_number("machines", machines, 1, 10**6)
    return wrap(_core.generate(jobs, machines, whole_number("seed", seed, 0, 2**64 - 1)), None)


def native_instance(instance: Instance, call: str) -> _core.Instance:
    if not isinstance(instance, Instance):
        raise TypeError(
            f"{call}: an Instance is needed, not {type(instance).__name__}; see read() and Instance()"
        )
    return instance._native


def wrap(native: _core.Instance, time_zone: tzinfo | None) -> Instance:
    instance = Instance.__new__(Instance)
    instance._native, instance._time_zone = native, time_zone
    return instance


def with_decimals(instance: Instance, decimals: int) -> Instance:
    """The same shop in ticks that are at least so fine."""
    if decimals <= instance._native.decimals():
        return instance
    return wrap(instance._native.with_decimals(decimals), instance._time_zone)


def _step_of(fields: dict[str, Any]) -> Step:
    """The step that a JSON shop states with these fields."""
    if fields.get("name") == "":
        del fields["name"]
    if "options" in fields:
        fields["options"] = [Option(**option) for option in fields["options"]]
    elif len(fields) == 2:
        return Step._make((fields["machine"], fields["duration"]))
    return Step(**fields)


def _named(native: _core.Instance, name: str) -> _core.Instance:
    return native if unicode_text("name", name) in ("", native.name()) else native.with_name(name)


def _from_frames(frames: Mapping[str, DataFrame], name: str, settings: Settings) -> Instance:
    writer = FrameWriter(settings.clock, settings.time_unit)
    tables = [(title, writer.csv(title, frame)) for title, frame in frames.items()]
    whole = tables[0][0] if len(tables) == 1 else "DataFrames"
    native, notes = _core.read_tables(whole, tables, settings.for_core | {"decimal_mark": "."})
    warn_of_notes(notes)
    if writer.has_met_timedeltas and not settings.time_unit and native.time_unit() in ("", "s"):
        warn(f"{whole}: timedeltas are counted in seconds; time_unit= picks another unit")
    return wrap(_named(native, name), settings.clock.zone)


def _labelled(jobs: Any) -> list[tuple[str, Any]]:
    """Each job's label, with its Job or its list of steps."""
    if isinstance(jobs, str | bytes | PurePath) or hasattr(jobs, "columns"):
        raise TypeError("Instance() takes routes; see read() for a file, and Instance.from_dataframe()")
    if not is_iterable(jobs):
        raise wrong_type("jobs", "a list of jobs or of routes, or a dict of routes", jobs)
    labelled: list[tuple[str, Any]] = []
    # A pandas Series is no Mapping, but its index labels the jobs as a dict's keys do.
    for key, job in jobs.items() if hasattr(jobs, "items") else enumerate(jobs):
        label = unicode_text("the job", spell_number(job.name) if isinstance(job, Job) else str(key))
        if not isinstance(job, Job):
            labelled.append((label, checked_steps(label, job)))
        elif isinstance(jobs, Mapping) and str(key) != label:
            raise InputError(f"job {label} is listed under another name, {key!r}", job=label)
        else:
            labelled.append((label, replace(job, name=label, steps=checked_steps(label, job.steps))))
    if not labelled:
        raise InputError("the shop has no jobs")
    return labelled


def _is_plain(job: Job | list[Any]) -> bool:
    return not isinstance(job, Job) and not any(
        (isinstance(step, Step) and vars(step)) or isinstance(next(iter(step)), Machine) for step in job
    )
