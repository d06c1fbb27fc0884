"""Makes a wheel of `pip wheel` stand alone.   usage: python repair_wheel.py WHEEL FOLDER

It needs auditwheel, patchelf and wheel. auditwheel copies libraries in and finds the tag. This adds what it
leaves out: the libraries that it expects of every system, and the licences.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from wheel_notices import MissingNotice, Notices, add_notices, notices_of_files, notices_of_vendored

SYSTEM_LIBRARY = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so")
# auditwheel copies these only under another name. Small images lack them.
PRIVATE_NAMES = {"libexpat.so.1": "libexpat_own.so.1", "libz.so.1": "libz_own.so.1"}
OWN_LIBGCC = "libgcc_s_own.so.1"
# These are compiled into our binaries, and so are no files of the wheel.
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
    copy = highway.with_name(OWN_LIBGCC)
    copy_library(libgcc, copy)
    run("patchelf", "--replace-needed", "libgcc_s.so.1", copy.name, highway)
    rename_versions([highway, copy], b"GCC_12.0.0")


def use_private_names(binaries: list[Path], folder: Path) -> dict[str, Path]:
    """Links the binaries with copies of their libraries in `folder`. Returns each copy's original."""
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
    return {PRIVATE_NAMES.get(name, name): path for name, path in originals.items()} | {
        OWN_LIBGCC: found["libgcc_s.so.1"]
    }


def compiled_in_notices(libraries: Iterable[Path]) -> Notices:
    """The notices of nanobind, and of the header libraries in the prefix that has `libraries`."""
    conda = (above for library in libraries for above in library.parents if (above / "conda-meta").is_dir())
    prefix = next(conda, Path("/usr"))
    nanobind = metadata.distribution("nanobind")
    own = {file.name: file.read_binary() for file in nanobind.files or [] if file.name == "LICENSE"}
    vendored = notices_of_vendored(Path(str(nanobind.locate_file("nanobind/ext"))))
    return notices_of_files(prefix / header for header in HEADER_LIBRARIES) | {"nanobind": own} | vendored


def unpack(wheel: str | Path, folder: Path) -> tuple[Path, list[Path]]:
    """Returns the folder of the wheel's contents, and our binaries in it."""
    run(sys.executable, "-m", "wheel", "unpack", "--dest", folder, wheel)
    (contents,) = folder.iterdir()
    return contents, [*contents.glob("blockshop/_core*.so"), contents / "blockshop/bin/blockshop"]


def repair(wheel: str, destination: str, work: Path) -> None:
    contents, binaries = unpack(wheel, work / "plain")
    if not binaries[-1].exists():
        sys.exit(f"error: {wheel} was built without the command; see docs/install.md")
    (work / "libraries").mkdir()
    originals = use_private_names(binaries, work / "libraries")
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", work, contents)
    run(sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", work / "audited", *work.glob("*.whl"))
    # Only now is it known what the wheel holds.
    contents, binaries = unpack(next(work.glob("audited/*.whl")), work / "final")
    try:
        add_notices(contents, binaries, originals, compiled_in_notices(originals.values()))
    except MissingNotice as error:
        sys.exit(f"error: {error}")
    os.makedirs(destination, exist_ok=True)
    run(sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, contents)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        repair(sys.argv[1], sys.argv[2], Path(temporary))
