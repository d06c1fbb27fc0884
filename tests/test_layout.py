"""The code keeps to the table in docs/architecture.md."""

import ast
import re
import subprocess
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def allowed(root):
    """By folder: those that it may import. A name such as `model` stands for all its subfolders."""
    rows = re.findall(r"^\| `([a-z/]+)` \|.*\|(.*)\|$", (root / "docs/architecture.md").read_text(), re.M)

    def named(names):
        prefixes = tuple(f"src/{name}/" for name in re.findall(r"[a-z/]+", names))
        return {folder for folder, _ in rows if f"{folder}/".startswith(prefixes)}

    return {folder: named(names) for folder, names in rows}


def imports_against(allowed, file, text):
    def folder_of(path):
        return next((folder for folder in allowed if path.startswith(f"{folder}/")), None)

    own = folder_of(file)
    assert own, f"{file} is in no folder of the table"
    headers = re.findall(r'^#include "(?!blockshop/)(.*/.*)"', text, re.M)
    return [header for header in headers if folder_of(f"src/{header}") not in {own, *allowed[own]}]


def test_imports_follow_the_table(root, allowed):
    files = [file for top in ("src", "python") for file in (root / top).rglob("*.[ch][pu]*")]
    files = [file for file in files if file.suffix in {".cpp", ".hpp", ".cu", ".cuh"}]
    assert len(files) > 100
    faults = {file: imports_against(allowed, str(file.relative_to(root)), file.read_text()) for file in files}
    assert {file: headers for file, headers in faults.items() if headers} == {}


def test_an_import_against_the_table_is_noticed(allowed):
    text = '#include "net/message.hpp"\n#include "worker/worker.hpp"\n'
    assert imports_against(allowed, "src/master/master.cpp", text) == ["worker/worker.hpp"]


def test_the_table_runs_one_way(allowed):
    assert set(TopologicalSorter(allowed).static_order()) == set(allowed)


def test_python_modules_import_one_way(root):
    imports = {}
    for file in (root / "python/blockshop").glob("*.py"):
        nodes = [node for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.ImportFrom)]
        imports[f"blockshop.{file.stem}"] = {node.module for node in nodes}
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("blockshop._plan") < order.index("blockshop._solve")


def test_no_folder_of_code_is_crowded(root):
    listed = subprocess.run(["git", "ls-files"], cwd=root, capture_output=True, text=True, check=True).stdout
    counts = Counter(str(Path(file).parent) for file in listed.splitlines() if not file.endswith(".json"))
    assert {folder: count for folder, count in counts.items() if count > 28} == {}
