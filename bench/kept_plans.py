"""The best plan that Blockshop has found for each public shop, in bench/plans."""

import json
from pathlib import Path

from harness import ROOT, Run

PLANS = ROOT / "bench" / "plans"
STANDARD_SECONDS = 60


def replace(file: Path, text: str) -> None:
    draft = file.with_suffix(".draft")
    draft.write_text(text)
    draft.replace(file)


def keep_if_best(name: str, run: Run, time_limit: float) -> None:
    file = PLANS / f"{name}.json"
    if file.exists() and json.loads(file.read_text())["makespan"] <= run.makespan:
        return
    mark = {"longer_than_standard": True} if time_limit > STANDARD_SECONDS else {}
    PLANS.mkdir(exist_ok=True)
    replace(file, json.dumps(mark | run.result, separators=(",", ":")) + "\n")
