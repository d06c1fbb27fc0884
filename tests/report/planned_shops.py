"""Shops with plans that do not come from the solver, so that tests of the output know every time."""

import json
import random

CALENDAR = {"start": "2027-01-08 06:00", "unit": "min", "shifts": ["Mon-Fri 06:00-08:00"]}

# job, step's name, machine, unit, set-up, start, end, leave
SIX_JOBS = [
    ("Axle", "Turning", "Lathe", 0, 10, 10, 50, 50),
    ("Axle", "Milling", "Mill", 0, 0, 50, 90, 90),
    ("Axle", "Priming", "Paint", 0, 0, 90, 110, 110),
    ("Hub", "Facing", "Lathe", 1, 0, 0, 55, 55),
    ("Hub", "Drilling", "Mill", 0, 0, 90, 120, 120),
    ("Hub", "Coating", "Paint", 0, 0, 140, 160, 160),
    ("Gear", "Blanking", "Lathe", 0, 10, 60, 80, 90),
    ("Gear", "Hobbing", "Mill", 0, 0, 120, 150, 150),
    ("Gear", "Coating", "Paint", 0, 0, 165, 180, 180),
    ("Flange", "Facing", "Lathe", 1, 15, 70, 110, 120),
    ("Flange", "Drilling", "Mill", 0, 0, 180, 210, 210),
    ("Pin", "Parting off", "Lathe", 0, 0, 90, 145, 145),
    ("Pin", "Dipping", "Paint", 0, 0, 185, 215, 215),
    ("Lever", "Slotting", "Mill", 0, 0, 0, 45, 45),
    ("Lever", "Dipping", "Paint", 0, 0, 45, 85, 85),
]


def shop_and_plan(rows, machines, rules, **facts):
    """`rules` are the jobs' fields, by name."""
    jobs, operations = {}, []
    for job, name, machine, unit, setup, start, end, leave in rows:
        steps = jobs.setdefault(job, [])
        times = {"start": start, "end": end, "leave": leave}
        operations.append({"job": job, "step": len(steps), "machine": machine, "unit": unit} | times)
        steps.append({"name": name, "machine": machine, "duration": end - start, "setup": setup})
    listed = [{"name": job, "steps": steps} | rules.get(job, {}) for job, steps in jobs.items()]
    return {"machines": machines, "jobs": listed}, facts | {"operations": operations}


def six_jobs():
    """A shop with every rule that a chart shows. With CALENDAR, its 120th minute is Friday's close."""
    paint = {"buffer": "Rack", "clearance": 5, "changeovers": [{"from": "red", "to": "white", "time": 25}]}
    machines = [
        {"name": "Lathe", "count": 3},
        {"name": "Mill", "buffer": 1, "down": [[150, 180], [400, 500]]},
        {"name": "Paint"} | paint,
    ]
    rules = {
        "Axle": {"family": "red", "due": 120, "deadline": 200},
        "Hub": {"family": "white", "due": 130, "weight": 2},
        "Gear": {"family": "white", "due": 100},
        "Flange": {"due": 600},
    }
    facts = {"swaps": False, "objective": "tardiness", "value": 140, "lower_bound": 105}
    shop, plan = shop_and_plan(SIX_JOBS, machines, rules, **facts)
    return shop | {"stores": [{"name": "Rack", "places": 3}]}, plan


def long_line(jobs, stages):
    """Each job takes the first unit that is free, and waits for it in an unlimited buffer."""
    rng = random.Random(1)
    free = {f"Stage {stage + 1}": [0] * (1 + stage % 2) for stage in range(stages)}
    rows, rules = [], {}
    for job in (f"Order {1000 + number}" for number in range(jobs)):
        end = 0
        for machine, units in free.items():
            unit, setup = units.index(min(units)), rng.choice([0, 0, 8])
            start = max(end, units[unit] + setup)
            end = units[unit] = start + rng.randint(10, 50 if machine != "Stage 3" else 58) * len(units)
            rows.append((job, rng.choice(["Sawing", "Welding"]), machine, unit, setup, start, end, end))
        rules[job] = {"due": end + rng.randint(-200, 900)}
    machines = [{"name": name, "count": len(units), "buffer": "unlimited"} for name, units in free.items()]
    return shop_and_plan(rows, machines, rules)


def save(folder, shop, plan):
    files = folder / "shop.json", folder / "plan.json"
    for file, content in zip(files, (shop, plan), strict=True):
        file.write_text(json.dumps(content))
    return files
