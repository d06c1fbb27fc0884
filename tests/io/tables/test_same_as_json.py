"""A shop has the same optimum in tables as in JSON, and a plan for one is valid for the other."""

import csv
import json
import shutil

import openpyxl
import pytest

JOB_FIELDS = ["copies", "release", "due", "deadline", "weight", "family"]
MACHINE_FIELDS = ["count", "buffer", "clearance"]


def step_rows(job):
    for number, step in enumerate(job["steps"], 1):
        for option in step.get("options", [step]):
            setup = option.get("setup", step.get("setup"))
            yield [job["name"], number, option["machine"], option["duration"], setup, step.get("max_wait")]


def as_tables(shop):
    jobs, machines, calendar = shop["jobs"], shop.get("machines", []), shop.get("calendar", {})
    tables = {
        ("Job", "Step", "Machine", "Duration", "Set-up", "Max wait"): [
            row for job in jobs for row in step_rows(job)
        ],
        ("Job", *JOB_FIELDS): [[job.get(field) for field in ["name", *JOB_FIELDS]] for job in jobs],
        ("Machine", *MACHINE_FIELDS): [
            [machine.get(field) for field in ["name", *MACHINE_FIELDS]] for machine in machines
        ],
        ("Store", "Places"): [[store["name"], store["places"]] for store in shop.get("stores", [])],
        ("Machine", "From", "To", "Time"): [
            [machine["name"], change["from"], change["to"], change["time"]]
            for machine in machines
            for change in machine.get("changeovers", [])
        ],
        ("Machine", "From", "To"): [
            [machine["name"], *down] for machine in machines for down in machine.get("down", [])
        ],
        ("Shift",): [[shift] for shift in calendar.get("shifts", [])],
        ("Start", "Time unit"): [[calendar.get("start"), calendar["unit"]]] if calendar else [],
    }
    return [[headings, *rows] for headings, rows in tables.items() if rows]


def write(tables, folder, form):
    """The names of the sheets and files give nothing away."""
    folder.mkdir()
    if form == "xlsx":
        book = openpyxl.Workbook(write_only=True)
        for rows in tables:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(folder / "shop.xlsx")
        return folder / "shop.xlsx"
    for number, rows in enumerate(tables):
        with (folder / f"{number}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return shutil.make_archive(folder, "zip", folder) if form == "zip" else folder


@pytest.fixture
def optimum_of_tables(blockshop, tmp_path_factory):
    def solve(shop, form, *flags):
        folder = tmp_path_factory.mktemp("same")
        tables = write(as_tables(shop), folder / "tables", form)
        plan = folder / "plan.xlsx"
        run = blockshop("solve", tables, "--json", "--threads", 1, "--output", plan, *flags, status=None)
        assert run.returncode in (0, 4), run.stderr
        result = json.loads(run.stdout)
        if result["status"] == "infeasible":
            return None
        assert result["status"] == "optimal"
        for source in (tables, "-"):
            assert blockshop("verify", source, plan, input=json.dumps(shop)).stdout.startswith("valid")
        return result["value"]

    return solve


@pytest.mark.parametrize(
    ("example", "form", "objective"),
    [
        ("factory", "xlsx", "tardiness"),
        ("paint_shop", "folder", "makespan"),
        ("railway", "zip", "tardiness"),
        ("robot_cell", "xlsx", "flow-time"),
    ],
)
def test_the_examples(blockshop, root, optimum_of_tables, example, form, objective):
    file = root / "examples" / f"{example}.json"
    stated = blockshop.json("solve", file, "--threads", 1, "--objective", objective)
    assert optimum_of_tables(json.loads(file.read_text()), form, "--objective", objective) == stated["value"]


@pytest.mark.parametrize("name", ["tiny_time", "tiny_capacity"])
def test_small_shops_with_known_optima(shared, optimum_of_tables, name):
    cases = [json.loads(line) for line in (shared / "cases" / f"{name}.jsonl").read_text().splitlines()]
    cases = [case for case in cases if "start_from" not in case][::10]
    assert cases
    for number, case in enumerate(cases):
        flags = ["--objective", case["objective"], *([] if case["swaps"] else ["--no-swap"])]
        form = ["folder", "zip", "xlsx"][number % 3]
        assert optimum_of_tables(case["shop"], form, *flags) == case["optimum"], case["seed"]
