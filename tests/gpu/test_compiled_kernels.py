"""What nvcc made of the kernels, from the report that the build keeps."""

import re
import shutil
import subprocess

import pytest

ARCHITECTURES = ["75", "80", "86", "89", "90", "100", "120"]
KERNELS = {
    "bound_nodesIiLb1": "`bound_nodes`, 32-bit times, all shared",
    "bound_nodesIiLb0": "`bound_nodes`, 32-bit times, other placements",
    "bound_nodesIxLb1": "`bound_nodes`, 64-bit times, all shared",
    "bound_nodesIxLb0": "`bound_nodes`, 64-bit times, other placements",
    "branch_nodes": "`branch_nodes`",
    "unpack_subtrees": "`unpack_subtrees`",
    "pack_subtrees": "`pack_subtrees`",
}


@pytest.fixture(scope="module")
def report(build):
    if not (build / "ptxas.txt").is_file():
        pytest.skip("this build has no CUDA support")
    return (build / "ptxas.txt").read_text()


@pytest.fixture(scope="module")
def entries(report):
    """What ptxas says, by kernel and architecture."""
    found = {}
    for entry in report.split("Compiling entry function")[1:]:
        kernel, architecture = re.match(rf" '\w+\d({'|'.join(KERNELS)})\w+' for 'sm_(\d+)'", entry).groups()
        found[kernel, architecture] = entry
    return found


def test_no_kernel_spills_on_any_architecture(entries):
    assert set(entries) == {(kernel, architecture) for kernel in KERNELS for architecture in ARCHITECTURES}
    for entry in entries.values():
        assert " 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads" in entry
        # The host asks for all shared memory as dynamic, which fails if a kernel has any that is static.
        assert "smem" not in entry


@pytest.mark.usefixtures("report")
def test_the_program_holds_every_architecture_and_ptx(blockshop):
    if not shutil.which("cuobjdump"):
        pytest.skip("cuobjdump is not on the path")
    for kind, wanted in (("elf", ARCHITECTURES), ("ptx", ["75"])):
        listing = subprocess.check_output(["cuobjdump", f"--list-{kind}", blockshop.path], text=True)
        assert set(re.findall(r"sm_(\d+)", listing)) == set(wanted)


def test_the_manual_gives_the_registers(report, entries, root):
    manual = (root / "docs" / "gpu.md").read_text()
    version = re.search(r", V([\d.]+)", report)[1]
    if f"nvcc {version}" not in manual:
        pytest.skip(f"the manual's figures are not from nvcc {version}")
    rows = ""
    for kernel, title in KERNELS.items():
        registers = [re.search(r"Used (\d+) reg", entries[kernel, each])[1] for each in ARCHITECTURES]
        rows += f"| {title} | {' | '.join(registers)} |\n"
    assert rows in manual, f"docs/gpu.md should say:\n{rows}"
