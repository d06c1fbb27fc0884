"""Small seeded shops for the oracle. Each draws its own mix of rules, from a few to most of them."""

import copy
import random
from itertools import permutations

from cp_sat import Json, shop_of

RULES = (
    *("release", "deadline", "weight", "copies", "max_wait", "setup", "clearance", "changeovers", "down"),
    *("count", "options", "buffer", "stores", "zero durations", "common factor"),
)
FAMILIES = "xyz"


def plain_shop(seed: int, longest: int) -> Json:
    draws = random.Random(seed)
    jobs, machines = draws.randint(2, 7), draws.randint(2, 7)
    longest = min(longest, draws.choice([3, 20, 99, 5000]))
    routes = [draws.sample(range(machines), machines) for _ in range(jobs)]
    return shop_of([(machine, draws.randint(1, longest)) for machine in route] for route in routes)


class ShopWithRules:
    """Draws `shop`, of 4 to 6 jobs, and on request a change to it."""

    def __init__(self, seed: int, longest: int):
        self.draws = draws = random.Random(seed)
        density = draws.choice([0.15, 0.3, 0.5])
        self.rules = {rule for rule in RULES if draws.random() < density}
        # Short times make events coincide, which is where the rules are subtle.
        self.longest = min(longest, draws.choice([2, 4, 9, 9, 30]))
        self.factor = draws.choice([2, 10]) if "common factor" in self.rules else 1
        self.names = "ABCD"[: draws.randint(2, 4)]
        self.shop: Json = {"machines": [self.machine(name) for name in self.names], "jobs": []}
        if "stores" in self.rules:
            self.shop["stores"] = [{"name": "Rack", "places": draws.randint(1, 2)}]
        left = draws.randint(4, 6)
        while left:
            copies = min(left, draws.randint(2, 3)) if self.uses("copies") else 1
            self.shop["jobs"].append(self.job(f"J{left}") | ({"copies": copies} if copies > 1 else {}))
            left -= copies

    def uses(self, rule: str, chance: float = 0.5) -> bool:
        return rule in self.rules and self.draws.random() < chance

    def time(self, durations: float = 1, least: int = 0) -> int:
        """At most so many times the longest duration."""
        return self.factor * self.draws.randint(least, max(least, round(durations * self.longest)))

    def down_time(self, earliest: int) -> list[int]:
        since = earliest + self.time(4)
        return [since, since + self.time(least=1)]

    def machine(self, name: str) -> Json:
        machine: Json = {"name": name}
        if self.uses("count"):
            machine["count"] = self.draws.choice([2, 2, 3])
        if self.uses("buffer", 0.6):
            machine["buffer"] = self.draws.choice([1, 1, 2, "unlimited"])
        if self.uses("stores", 0.7):
            machine["buffer"] = "Rack"
        if self.uses("clearance"):
            machine["clearance"] = self.time(0.3, least=1)
        if self.uses("changeovers", 0.7):
            # Drawn from far apart, so that they break the triangle inequality.
            machine["changeovers"] = [
                {"from": first, "to": second, "time": self.time(self.draws.choice([0, 0.3, 2]))}
                for first, second in self.draws.sample(list(permutations(FAMILIES, 2)), 4)
            ]
        if self.uses("down"):
            machine["down"] = [self.down_time(0) for _ in range(self.draws.randint(1, 2))]
        return machine

    def option(self, machine: str) -> Json:
        duration = 0 if self.uses("zero durations", 0.3) else self.time(least=1)
        return {"machine": machine, "duration": duration} | (
            {"setup": self.time()} if self.uses("setup") else {}
        )

    def job(self, name: str) -> Json:
        length = self.draws.randint(1, 4)
        may_return = self.draws.random() < 0.4 or length > len(self.names)
        steps: list[Json] = []
        for machine in (self.draws.choices if may_return else self.draws.sample)(self.names, k=length):
            step = self.option(machine)
            if self.uses("options", 0.4):
                others = [other for other in self.names if other != machine]
                step = {"options": [step, self.option(self.draws.choice(others))]}
            if len(steps) + 1 < length and self.uses("max_wait"):
                step["max_wait"] = self.time(self.draws.choice([0, 0.5]))
            steps.append(step)
        job: Json = {"name": name, "steps": steps}
        if self.uses("release", 0.7):
            job["release"] = self.time(2)
        work = sum(step.get("options", [step])[0]["duration"] for step in steps)
        soonest = job.get("release", 0) + work
        if self.draws.random() < 0.85:
            job["due"] = soonest + self.time(2) - self.time()
        if self.uses("deadline"):
            job["deadline"] = soonest + self.time(4)
        if self.uses("weight", 0.9):
            job["weight"] = self.draws.randint(0, 5)
        if self.uses("changeovers", 0.9) or self.uses("setup"):
            job["family"] = self.draws.choice(FAMILIES)
        return job

    def changed(self, now: int) -> Json:
        """After a cancellation, a rush order, a breakdown, a new duration, or several of these."""
        shop = copy.deepcopy(self.shop)
        if self.draws.random() < 0.3:
            shop["jobs"].remove(self.draws.choice(shop["jobs"]))
        if self.draws.random() < 0.7:
            shop["jobs"].append(self.job("Rush"))
        if self.draws.random() < 0.4:
            self.draws.choice(shop["machines"]).setdefault("down", []).append(self.down_time(now))
        if self.draws.random() < 0.3:
            step = self.draws.choice(self.draws.choice(shop["jobs"])["steps"])
            step.get("options", [step])[0]["duration"] = self.time(least=1)
        return shop
