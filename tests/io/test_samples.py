"""Real files from ../shared/formats, against the values in its expected.csv."""

import csv
import json

import pytest

TOTALS = ["jobs", "operations", "total_time", "max_machine_load", "max_job_length"]


def test_every_sample_gives_the_expected_totals(blockshop, shared):
    with (shared / "formats/expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert rows
    wrong = []
    for row in rows:
        pick = ["--instance", row["instance"]] if row["instance"] else []
        run = blockshop("info", shared / "formats" / row["file"], "--json", *pick, status=None)
        if row["outcome"] == "refuse":
            right = run.returncode == 2 and row["file"] in run.stderr
        else:
            right = run.returncode == 0 and all(
                json.loads(run.stdout)[key] == int(row[key]) for key in TOTALS
            )
        if not right:
            wrong.append((row["file"], row["instance"], run.stdout, run.stderr))
    assert not wrong


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("orlib_jobshop1.txt", ["82 instances", "--instance", "abz5", "yn4"]),
        ("taillard_multi_tai15_15.txt", ["10 instances", "--instance"]),
        ("jobshoplib_collection.json", ["ft06, la01, orb07"]),
        ("csv_bom_decimal_nomachine.csv", ["no machine column", "the columns are", "--machine-column"]),
    ],
)
def test_a_refusal_says_why(blockshop, shared, name, words):
    message = blockshop("info", shared / "formats" / name, status=2).stderr
    assert [word for word in words if word not in message] == [], message


def test_all_forms_of_ft06_are_the_same_shop(blockshop, shared, tmp_path):
    """Totals do not show the order of steps. A plan that is valid for each form does."""
    plan = blockshop.json("solve", shared / "instances/ft06.txt", "--threads", 1)
    starts = tmp_path / "starts.json"
    starts.write_text(json.dumps([{key: row[key] for key in ("start", "end")} for row in plan["operations"]]))
    forms = [path for path in (shared / "formats").glob("*[fm]t06.*") if "edata" not in path.name]
    assert len(forms) > 10
    for path in forms:
        assert blockshop("verify", path, starts).stdout.startswith("valid"), path
