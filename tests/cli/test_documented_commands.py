"""The manual's examples run, print what it shows, and give plans that pass the checker."""

import json
import os
import re
import shlex
import shutil
import subprocess

import pytest


@pytest.fixture
def checkout(root, tmp_path):
    shutil.copytree(root / "examples", tmp_path / "examples")
    (tmp_path / "docs/images").mkdir(parents=True)
    return tmp_path


def examples(page):
    """Each command with the output that is shown for it, in which ... stands for anything."""
    for kind, block in re.findall(r"^```(console|sh)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
        if kind == "sh":
            yield from ((command, "...") for command in block.splitlines())
        else:
            yield from (part.split("\n", 1) for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])


@pytest.mark.parametrize("page", ["usage.md", "shops.md", "formats.md", "output.md"])
def test_the_examples_of_the_command_line(blockshop, build, root, checkout, page):
    environment = os.environ | {"PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
    plans = 0
    for command, shown in examples(root / "docs" / page):
        run = subprocess.run(
            command, shell=True, cwd=checkout, env=environment, capture_output=True, text=True
        )
        assert run.returncode == 0, run.stderr
        assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), run.stdout, re.DOTALL), command
        words = shlex.split(command)
        if words[:2] != ["blockshop", "solve"]:
            continue
        plan = words[words.index("--output") + 1] if "--output" in words else "checked.json"
        if "--output" not in words:
            blockshop(*words[1:], "--output", plan, cwd=checkout)
        rules = re.findall(r"--no-swap|--buffer \S+", command)
        blockshop("verify", words[2], plan, *" ".join(rules).split(), cwd=checkout)
        plans += 1
    assert plans >= 2


@pytest.mark.parametrize(
    ("example", "page"),
    [("paint_shop.json", "shops.md"), ("week/steps.csv", "formats.md"), ("week/orders.csv", "formats.md")],
)
def test_a_worked_example_is_the_file(root, example, page):
    assert (root / "examples" / example).read_text() in (root / "docs" / page).read_text()


def test_the_picture_in_the_docs_is_a_valid_plan_as_drawn_today(blockshop, root, tmp_path):
    picture, shop = (root / "docs/images/gantt.svg").read_text(), root / "examples/workshop.csv"
    details = (
        r"Job (\w+), step (\d+)\nMachine (\w+)\nProcessed from (\d+) to (\d+) .*?(?:\n.* until (\d+)|\n|<)"
    )
    fields = ["job", "step", "machine", "start", "end", "leave"]
    rows = [[*row, leave or row[-1]] for *row, leave in re.findall(details, picture)]
    result = blockshop.json("solve", shop) | {
        "operations": [dict(zip(fields, row, strict=True)) for row in rows]
    }
    (tmp_path / "plan.json").write_text(json.dumps(result))
    assert (
        blockshop("verify", shop, tmp_path / "plan.json").stdout == f"valid, makespan {result['makespan']}\n"
    )
    blockshop("gantt", shop, tmp_path / "plan.json", "--output", tmp_path / "today.svg")
    assert (tmp_path / "today.svg").read_text() == picture, "redraw it with the command in docs/output.md"


def test_every_option_of_solve_is_documented(blockshop, root):
    manual = "".join(page.read_text() for page in (root / "docs").glob("*.md"))
    flags = set(re.findall(r"--[a-z-]+", blockshop("solve", "--help").stdout)) - {"--help"}
    assert len(flags) > 10
    assert [flag for flag in flags if flag not in manual] == []


# CP-SAT proves the same values.
@pytest.mark.parametrize(
    ("name", "objective", "value"), [("railway", "tardiness", 73), ("robot_cell", "makespan", 181)]
)
def test_the_examples_without_dates_get_their_optima(blockshop, check_result, root, name, objective, value):
    shop = root / "examples" / f"{name}.json"
    result = blockshop.json("solve", shop, "--objective", objective, "--no-swap")
    assert (result["status"], result["value"]) == ("optimal", value)
    check_result(json.loads(shop.read_text()), result)
