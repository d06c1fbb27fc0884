"""Makes a wheel of `pip wheel` stand alone.   usage: python repair_wheel.py WHEEL FOLDER

It needs auditwheel, patchelf and wheel. auditwheel copies libraries in and finds the tag. This adds what it
leaves out: the libraries that it expects of every system, and the licences.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path

SYSTEM_LIBRARY = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")
# auditwheel copies these only under another name. Small images lack them.
PRIVATE_NAMES = {"libexpat.so.1": "libexpat_own.so.1", "libz.so.1": "libz_own.so.1"}
HEADER_LIBRARIES = ["include/nlohmann/json.hpp", "include/CLI/CLI.hpp"]


def run(*command: str | Path) -> str:
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path}
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=environment).stdout


def libraries_of(binary: Path) -> dict[str, Path]:
    found = re.findall(r"^\s*(\S+) => (/.*) \(0x", run("ldd", binary), re.MULTILINE)
    return {name: Path(path).resolve() for name, path in found}


def copy_library(original: Path, copy: Path) -> None:
    shutil.copyfile(original, copy)
    run("strip", "--strip-unneeded", copy)  # Before patchelf, whose output strip would damage.
    run("patchelf", "--set-soname", copy.name, copy)


def rename_versions(binaries: list[Path], prefix: bytes) -> None:
    """auditwheel takes these symbol versions for demands on the system, though the wheel meets them."""
    for binary in binaries:
        binary.write_bytes(binary.read_bytes().replace(prefix, b"OWN" + prefix[3:]))


def give_own_libgcc(highway: Path, libgcc: Path) -> None:
    """conda-forge's Highway calls a half-float routine of GCC 12, which would raise the tag to glibc 2.35.

    All else keeps the system's libgcc_s, since exceptions need one unwinder.
    """
    if b"GCC_12.0.0" not in highway.read_bytes():
        return
    copy = highway.with_name("libgcc_s_own.so.1")
    copy_library(libgcc, copy)
    run("patchelf", "--replace-needed", "libgcc_s.so.1", copy.name, highway)
    rename_versions([highway, copy], b"GCC_12.0.0")


def use_private_names(binaries: list[Path], folder: Path) -> list[Path]:
    """Links the binaries with copies of their libraries in `folder`. Returns the originals."""
    found = {name: path for binary in binaries for name, path in libraries_of(binary).items()}
    originals = {name: path for name, path in found.items() if not SYSTEM_LIBRARY.match(name)}
    for name, path in originals.items():
        copy_library(path, folder / PRIVATE_NAMES.get(name, name))
    for highway in folder.glob("libhwy*"):
        give_own_libgcc(highway, found["libgcc_s.so.1"])
    for binary in [*binaries, *folder.iterdir()]:
        for name, private_name in PRIVATE_NAMES.items():
            run("patchelf", "--replace-needed", name, private_name, binary)
        run("patchelf", "--set-rpath", folder, binary)
    rename_versions([*binaries, *folder.iterdir()], b"ZLIB_1.")
    return list(originals.values())


def licences_of(file: Path, prefix: Path) -> tuple[str, list[Path]]:
    """The name of the conda or Debian package that has this file, and its licence files."""
    for record in prefix.glob("conda-meta/*.json"):
        package = json.loads(record.read_text())
        if os.path.relpath(file, prefix) in package["files"]:
            texts = Path(package["extracted_package_dir"], "info/licenses").rglob("*")
            return package["name"], [text for text in texts if text.is_file()]
    name = run("dpkg-query", "--search", f"*/{file.parent.name}/{file.name}").split(":")[0]
    return name, [Path("/usr/share/doc", name, "copyright")]


def add_licences(libraries: list[Path], folder: Path) -> None:
    conda = (above for above in libraries[0].parents if (above / "conda-meta").is_dir())
    prefix = next(conda, Path("/usr"))
    files = [*libraries, *(prefix / header for header in HEADER_LIBRARIES)]
    licences = dict(licences_of(file, prefix) for file in files)
    installed = metadata.files("nanobind") or []
    licences["nanobind"] = [Path(str(file.locate())) for file in installed if file.name == "LICENSE"]
    for name, texts in licences.items():
        if not texts:
            sys.exit(f"error: the licence of {name} was not found")
        (folder / name).mkdir()
        for text in texts:
            shutil.copyfile(text, folder / name / text.name)


def repair(wheel: str, destination: str, work: Path) -> None:
    run(sys.executable, "-m", "wheel", "unpack", "--dest", work, wheel)
    (contents,) = work.iterdir()
    (work / "libraries").mkdir()
    binaries = [*contents.glob("blockshop/_core*.so"), contents / "blockshop/bin/blockshop"]
    if not binaries[-1].exists():
        sys.exit(f"error: {wheel} was built without the command; see docs/install.md")
    libraries = use_private_names(binaries, work / "libraries")
    add_licences(libraries, next(contents.glob("*.dist-info/licenses")))
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", work, contents)
    run(sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", destination, *work.glob("*.whl"))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        repair(sys.argv[1], sys.argv[2], Path(temporary))
