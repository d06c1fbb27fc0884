"""Finds the licence notices for what a wheel holds. repair_wheel.py uses it."""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")
Notices = dict[str, dict[str, bytes]]
"""By the name of a package: its notices, by their files' names."""


class MissingNotice(Exception):
    pass


def bundled_libraries(contents: Path, own_binaries: Iterable[Path]) -> list[Path]:
    """Every compiled file of an unpacked wheel that is not one of ours."""
    files = (file for file in sorted(contents.rglob("*")) if file.is_file())
    own = set(own_binaries)
    return [file for file in files if file not in own and file.read_bytes().startswith(b"\x7fELF")]


def origin_of(library: Path, originals: Mapping[str, Path]) -> Path:
    """The file that a bundled library was copied from. auditwheel has put a hash into its name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name, count=1)
    if name not in originals:
        raise MissingNotice(f"the wheel holds {library.name}, and it is not known which package that is from")
    return originals[name]


def package_of(file: Path) -> tuple[str, list[Path]]:
    """The name of the conda or Debian package that has this file, and the package's licence files."""
    for prefix in file.parents:
        for record in prefix.glob("conda-meta/*.json"):
            package = json.loads(record.read_text())
            if os.path.relpath(file, prefix) in package["files"]:
                texts = [*Path(package["extracted_package_dir"], "info/licenses").rglob("*")]
                # GCC's libraries install their licence, and leave info/licenses empty.
                texts += [prefix / name for name in package["files"] if name.startswith("share/licenses/")]
                return package["name"], [text for text in texts if text.is_file()]
    search = ["dpkg-query", "--search", f"*/{file.parent.name}/{file.name}"]
    found = subprocess.run(search, capture_output=True, text=True).stdout if shutil.which(search[0]) else ""
    if not found:
        raise MissingNotice(f"no conda or Debian package has {file}")
    name = found.split(":")[0]
    return name, [text for text in [Path("/usr/share/doc", name, "copyright")] if text.is_file()]


def with_cited_licences(texts: list[Path]) -> dict[str, bytes]:
    """The texts by name, with the licences that they only refer to."""
    notices = {text.name: text.read_bytes() for text in texts}
    cited = set(
        re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", b"".join(notices.values()).decode("latin-1"))
    )
    if "RUNTIME.LIBRARY.EXCEPTION" in notices:  # It is an exception to the GPL.
        if not (COMMON_LICENCES / "GPL-3").is_file():
            raise MissingNotice(
                f"GCC's run-time library needs the text of the GPL, as {COMMON_LICENCES}/GPL-3"
            )
        cited.add("GPL-3")
    return notices | {
        name: (COMMON_LICENCES / name).read_bytes() for name in cited if (COMMON_LICENCES / name).is_file()
    }


def notices_of_files(files: Iterable[Path]) -> Notices:
    return {name: with_cited_licences(texts) for name, texts in map(package_of, files)}


def notices_of_vendored(folder: Path) -> Notices:
    """The notices of each library in the folder are the copyright comments at the top of its headers."""
    notices: Notices = {}
    for library in folder.iterdir():
        openings = (
            re.match(rb"\s*/\*.*?\*/", header.read_bytes(), re.DOTALL) for header in library.rglob("*.h")
        )
        texts = sorted({opening[0] for opening in openings if opening and b"Copyright" in opening[0]})
        notices[library.name] = {"LICENSE": b"\n\n".join(texts) + b"\n"} if texts else {}
    return notices


def add_notices(
    contents: Path, own_binaries: Iterable[Path], originals: Mapping[str, Path], compiled_in: Notices
) -> None:
    """Gives an unpacked wheel the notices of each library that it bundles, and those of `compiled_in`.

    `originals` has the file that each library was copied from, by the copy's name.
    """
    libraries = bundled_libraries(contents, own_binaries)
    notices = notices_of_files(origin_of(library, originals) for library in libraries) | compiled_in
    (metadata,) = contents.glob("*.dist-info")
    for package, texts in notices.items():
        if not texts:
            raise MissingNotice(f"the licence of {package} was not found")
        (metadata / "licenses" / package).mkdir(parents=True)
        for name, text in texts.items():
            (metadata / "licenses" / package / name).write_bytes(text)
