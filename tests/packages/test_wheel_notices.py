"""The notices of a wheel follow from what it holds. The wheel and its conda environment are made up here."""

import json
import runpy
from pathlib import Path

import nanobind
import pytest

ELF = b"\x7fELF"


@pytest.fixture
def script(root):
    return runpy.run_path(str(root / "scripts/wheel_notices.py"))


def write(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)
    return file


@pytest.fixture
def originals(tmp_path):
    """Three packages: one has its licence where most do, one where GCC's do, and one has none."""
    prefix = tmp_path / "env"
    write(tmp_path / "cache/fmt/info/licenses/LICENSE", b"fmt's terms")
    exception = "share/licenses/gcc-libs/RUNTIME.LIBRARY.EXCEPTION"
    write(prefix / exception, b"GCC's terms")
    packages = {
        "fmt": ["lib/libfmt.so.9.1"],
        "libgcc": ["lib/libgcc_s.so.1", exception],
        "bare": ["lib/libbare.so"],
    }
    for name, files in packages.items():
        record = {"name": name, "files": files, "extracted_package_dir": str(tmp_path / "cache" / name)}
        write(prefix / f"conda-meta/{name}.json", json.dumps(record).encode())
    copies = {
        "libfmt.so.9": "libfmt.so.9.1",
        "libgcc_s_own.so.1": "libgcc_s.so.1",
        "libbare.so": "libbare.so",
    }
    return {copy: write(prefix / "lib" / name, ELF) for copy, name in copies.items()}


@pytest.fixture
def notices_for(script, originals, tmp_path):
    def add(*libraries):
        wheel = tmp_path / "wheel"
        write(wheel / "blockshop-1.dist-info/METADATA", b"")
        for name in libraries:
            write(wheel / "blockshop.libs" / name, ELF)
        script["add_notices"](wheel, [write(wheel / "blockshop/_core.so", ELF)], originals, {})
        return {f"{file.parent.name}/{file.name}" for file in wheel.glob("*.dist-info/licenses/*/*")}

    return add


def test_each_bundled_library_brings_its_notice_and_no_other_does(notices_for):
    notices = notices_for("libfmt-0123abcd.so.9", "libgcc_s_own-89abcdef.so.1")
    assert notices == {"fmt/LICENSE", "libgcc/RUNTIME.LIBRARY.EXCEPTION", "libgcc/GPL-3"}


@pytest.mark.parametrize(
    ("library", "message"),
    [("libbare-0123abcd.so", "licence of bare"), ("libstray-0123abcd.so.2", "holds libstray")],
)
def test_a_bundled_library_without_a_notice_fails_the_build(script, notices_for, library, message):
    with pytest.raises(script["MissingNotice"], match=message):
        notices_for(library)


def test_what_nanobind_vendors_has_its_notice(script):
    notice = script["notices_of_vendored"](Path(nanobind.__file__).parent / "ext")["robin_map"]["LICENSE"]
    assert b"Copyright" in notice and b"Permission is hereby granted" in notice
