"""What nvcc made of the kernels, from the report that the build keeps."""

import os
import re
import struct
import subprocess

import pytest

KERNELS = {
    "blockshop_shared16": "16 bits, shared memory",
    "blockshop_shared32": "32 bits, shared memory",
    "blockshop_global32": "32 bits, global memory",
    "blockshop_global64": "64 bits, global memory",
}


@pytest.fixture(scope="module")
def report(build):
    if not (build / "ptxas.txt").is_file():
        pytest.skip("this build has no CUDA support")
    return (build / "ptxas.txt").read_text()


@pytest.fixture(scope="module")
def architectures(report):
    """CUDA 12.8 added Blackwell, and 13 dropped Volta."""
    version = tuple(map(int, re.search(r"release (\d+)\.(\d+)", report).groups()))
    volta = ["70"] if version < (13, 0) else []
    blackwell = ["100", "120"] if version >= (12, 8) else []
    return [*volta, "75", "80", "86", "89", "90", *blackwell]


@pytest.fixture(scope="module")
def entries(report):
    """What ptxas says, by kernel and architecture."""
    found = {}
    for entry in report.split("Compiling entry function")[1:]:
        kernel, architecture = re.match(r" '(\w+)' for 'sm_(\d+)'", entry).groups()
        found[kernel, architecture] = entry
    return found


def test_no_kernel_spills_on_any_architecture(entries, architectures):
    assert set(entries) == {(kernel, architecture) for kernel in KERNELS for architecture in architectures}
    for entry in entries.values():
        assert " 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads" in entry
        # The host asks for all shared memory as dynamic, which fails if a kernel has any that is static.
        assert "smem" not in entry


def test_the_program_holds_every_architecture_and_ptx(blockshop, architectures, tmp_path):
    # cuobjdump is not in every installation of the toolkit, so this walks the section itself.
    section = tmp_path / "fatbin"
    subprocess.check_call(["objcopy", "-O", "binary", "-j", ".nv_fatbin", blockshop.path, section])
    data, images, offset = section.read_bytes(), set(), 16
    while offset < len(data):
        kind, header, payload, architecture = struct.unpack_from("<H2xIQ12xI", data, offset)
        images.add(({1: "PTX", 2: "ELF"}[kind], str(architecture)))
        offset += header + payload
    assert images == {("PTX", architectures[0])} | {("ELF", architecture) for architecture in architectures}


def test_the_manual_gives_the_registers(report, entries, architectures, root):
    manual = (root / "docs" / "gpu.md").read_text()
    version = re.search(r", V([\d.]+)", report)[1]
    if f"nvcc {version}" not in manual:
        pytest.skip(f"the manual's figures are not from nvcc {version}")
    rows = ""
    for kernel, title in KERNELS.items():
        registers = [re.search(r"Used (\d+) reg", entries[kernel, each])[1] for each in architectures]
        rows += f"| {title} | {' | '.join(registers)} |\n"
    assert rows in manual, f"docs/gpu.md should say:\n{rows}"


def test_cmake_says_that_cuda_11_is_too_old_and_goes_on(root, tmp_path):
    toolkit = tmp_path / "cuda"
    for name in ["bin/nvcc", "include/cuda_runtime.h", "lib64/libcudart.so"]:
        (toolkit / name).parent.mkdir(parents=True)
        (toolkit / name).touch(0o755)
    (toolkit / "bin/nvcc").write_text("#!/bin/sh\necho 'Cuda compilation tools, release 11.8, V11.8.89'\n")
    options = [f"-DCUDAToolkit_ROOT={toolkit}", "-DBLOCKSHOP_CLI=OFF"]
    done = subprocess.run(
        ["cmake", "-S", root, "-B", tmp_path / "build", *options], capture_output=True, text=True, check=True
    )
    assert re.search(r"CUDA 11\.8\.89 is too old.* 12\.0 or later", " ".join(done.stderr.split()))
    assert "building without CUDA" in done.stdout


def test_a_native_build_is_for_the_gpus_that_are_present(report, architectures, root, tmp_path):
    listing = tmp_path / "nvidia-smi"
    listing.write_text("#!/bin/sh\nprintf '8.6\\n8.6\\n9.0\\n'\n")
    listing.chmod(0o755)
    options = ["-DBLOCKSHOP_CUDA_ARCHITECTURES=native", "-DBLOCKSHOP_CLI=OFF"]
    log = subprocess.check_output(
        ["cmake", "-S", root, "-B", tmp_path / "build", *options],
        env=os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"},
        text=True,
    )
    assert f" for compute_{architectures[0]},sm_86,sm_90\n" in log
