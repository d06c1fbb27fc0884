"""A shop with its defaults filled in, and what is asked of it. Times are whole numbers, never dates."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

Json = dict[str, Any]
OBJECTIVES = ("makespan", "tardiness", "flow-time")


@dataclass(frozen=True)
class Store:
    name: str
    places: int | None  # None is unlimited.


@dataclass(frozen=True, eq=False)
class Machine:
    name: str
    count: int
    store: Store
    clearance: int
    changeovers: dict[tuple[str, str], int]
    down: list[list[int]]


@dataclass(frozen=True)
class Option:
    duration: int
    setup: int


@dataclass(frozen=True)
class Step:
    options: dict[Machine, Option]
    max_wait: int | None


@dataclass(frozen=True, eq=False)
class Job:
    name: str
    family: str
    steps: list[Step]
    release: int
    deadline: int | None
    due: int | None
    weight: int


@dataclass(frozen=True)
class Problem:
    shop: Json
    objective: str = "makespan"
    swaps: bool = True
    # For replanning: the operations of the earlier plan.
    earlier: list[Json] = field(default_factory=list)
    now: int = 0


def shop_of(routes: Iterable[Iterable[tuple[int, int]]]) -> Json:
    """A plain shop, from pairs of machine and duration."""
    return {"jobs": [{"steps": [{"machine": m, "duration": time} for m, time in route]} for route in routes]}


def read_shop(file: Path) -> Json:
    """From JSON, or else from the OR-Library's form."""
    if file.suffix != ".json":
        lines = [line for line in file.read_text().splitlines() if line.strip() and line[0] != "#"]
        rows = [list(map(int, line.split())) for line in lines[1:]]
        return shop_of(zip(row[::2], row[1::2], strict=True) for row in rows)

    def refuse(what: str) -> None:
        raise SystemExit(f"error: {file}: the CP-SAT model takes whole numbers only, not {what}")

    shop: Json = json.loads(file.read_text(), parse_float=refuse)
    moments = [job.get(key) for job in shop["jobs"] for key in ("release", "due", "deadline")]
    moments += [
        end for machine in shop.get("machines", []) for down in machine.get("down", []) for end in down
    ]
    if any(isinstance(moment, str) for moment in moments):
        refuse("dates")
    return shop


def machine_of(name: str, stated: Json, stores: dict[str, Store]) -> Machine:
    buffer = stated.get("buffer", 0)
    own_store = Store(f"before {name}", None if buffer == "unlimited" else buffer)
    return Machine(
        name,
        stated.get("count", 1),
        stores.get(buffer, own_store),
        stated.get("clearance", 0),
        {(listed["from"], listed["to"]): listed["time"] for listed in stated.get("changeovers", [])},
        stated.get("down", []),
    )


def jobs_of(shop: Json) -> list[Job]:
    """A job for each copy."""
    stores = {store["name"]: Store(store["name"], store["places"]) for store in shop.get("stores", [])}
    machines = {str(m["name"]): machine_of(str(m["name"]), m, stores) for m in shop.get("machines", [])}

    def step_of(step: Json) -> Step:
        options = {}
        for option in step.get("options", [step]):
            name = str(option["machine"])
            machine = machines.setdefault(name, machine_of(name, {}, stores))
            options[machine] = Option(option["duration"], option.get("setup", step.get("setup", 0)))
        return Step(options, step.get("max_wait"))

    return [
        Job(
            name=f"{name}#{copy + 1}" if job.get("copies", 1) > 1 else name,
            family=job.get("family", name),
            steps=[step_of(step) for step in job["steps"]],
            release=job.get("release", 0),
            deadline=job.get("deadline"),
            due=job.get("due"),
            weight=job.get("weight", 1),
        )
        for position, job in enumerate(shop["jobs"])
        for name in [str(job.get("name", position))]
        for copy in range(job.get("copies", 1))
    ]
