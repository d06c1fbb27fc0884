"""Each way of installing Blockshop, outside the checkout, ends with a shop solved.

The builds here would take minutes each. They take seconds because they compile with the main build's flags,
in a folder named build beside the sources, so that ccache has seen most files before.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest


def run(*command, status=0, **options):
    command = [*map(str, command)]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert done.returncode == status, f"{command}:\n{done.stdout[-6000:]}"
    return done.stdout


@pytest.fixture(autouse=True)
def away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("PIP_DISABLE_PIP_VERSION_CHECK", "1")


@pytest.fixture(scope="module")
def same_flags(build):
    """The main build's settings that reach the compiler, as NAME=VALUE."""
    names = "CMAKE_BUILD_TYPE|CMAKE_CXX_COMPILER|CMAKE_CXX_FLAGS_RELEASE|BLOCKSHOP_WERROR"
    found = re.findall(rf"^({names}):\w+(=.*)$", (build / "CMakeCache.txt").read_text(), re.MULTILINE)
    # The wheel's own setting joins files, and ccache has not seen them so.
    return [name + value for name, value in found] + ["CMAKE_UNITY_BUILD=OFF"]


@pytest.fixture(scope="module")
def repository(root, tmp_path_factory):
    """A git repository of the checkout as it stands, uncommitted work included."""
    copy = tmp_path_factory.mktemp("repository")
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root)
    for name in listed.split("\0"):
        if (root / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, copy / name)
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", "--all")
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Snapshot")
    return copy


@pytest.fixture
def solves(blockshop, root, tmp_path):
    """Asserts that a command, which names shop.csv, plan.json and chart.html, solves the example.

    It runs again with a workbook as the plan.
    """
    shutil.copy(root / "examples" / "workshop.csv", tmp_path / "shop.csv")
    optimum = blockshop.json("solve", "shop.csv")["makespan"]

    def check(*command):
        assert "optimal" in run(*command)
        assert json.loads((tmp_path / "plan.json").read_text())["lower_bound"] == optimum
        assert blockshop("verify", "shop.csv", "plan.json").stdout == f"valid, makespan {optimum}\n"
        assert f"Makespan {optimum}<" in (tmp_path / "chart.html").read_text()
        run(*("plan.xlsx" if word == "plan.json" else word for word in command))
        assert blockshop("verify", "shop.csv", "plan.xlsx").stdout == f"valid, makespan {optimum}\n"
        for name in ["plan.json", "plan.xlsx", "chart.html"]:
            (tmp_path / name).unlink()

    return check


FILES = ["shop.csv", "plan.json", "chart.html"]
SOLVE = ["solve", "shop.csv", "--output", "plan.json", "--gantt", "chart.html"]


def check_prefix(prefix, solves):
    solves(prefix / "bin/blockshop", *SOLVE)
    assert [program.name for program in (prefix / "bin").iterdir()] == ["blockshop"]
    example = prefix / "share/doc/blockshop/examples/cpp"
    run("cmake", "-S", example, "-B", "consumer", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "consumer")
    assert str(prefix) in run("ldd", "consumer/solve_shop")
    solves("consumer/solve_shop", *FILES)
    assert "absent.csv" in run("consumer/solve_shop", "absent.csv", *FILES[1:], status=2)


def test_a_prefix_of_the_users_works_even_when_moved(build, solves, tmp_path):
    run("cmake", "--install", build, "--prefix", tmp_path / "first")
    check_prefix((tmp_path / "first").rename(tmp_path / "my prefix"), solves)


def test_the_deb_installs(build, solves, tmp_path, monkeypatch):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path)
    (deb,) = tmp_path.glob("blockshop_*.deb")
    depends = run("dpkg-deb", "--field", deb, "Depends")
    assert "libstdc++" in depends and "libzip" in depends
    assert "-dev" not in depends
    # A root of its own leaves the system alone. With the system's list of packages, dpkg checks Depends.
    database = tmp_path / "root/var/lib/dpkg"
    for folder in ["info", "updates"]:
        (database / folder).mkdir(parents=True)
    shutil.copy("/var/lib/dpkg/status", database)
    (database / "info/format").write_text("1\n")
    # That root has no shell, so the package's scripts run outside it, with an ldconfig that stays inside.
    ldconfig = tmp_path / "tools/ldconfig"
    ldconfig.parent.mkdir()
    ldconfig.write_text('#!/bin/sh\nexec /sbin/ldconfig -n "$DPKG_ROOT/usr/lib"\n')
    ldconfig.chmod(0o755)
    monkeypatch.setenv("PATH", str(ldconfig.parent), prepend=os.pathsep)
    force = "--force-not-root,bad-path,script-chrootless"
    run("dpkg", f"--root={tmp_path / 'root'}", force, "--log=dpkg.log", "--install", deb)
    check_prefix(tmp_path / "root/usr", solves)


def test_a_cpp_project_fetches_a_git_url(repository, same_flags, solves, tmp_path):
    shutil.copytree(repository / "examples/cpp", "project")
    flags = [f"BLOCKSHOP_GIT_URL={repository.as_uri()}"]
    configure = ["cmake", "-S", "project", "-GNinja", *(f"-D{flag}" for flag in flags + same_flags)]
    run(*configure, "-B", "fetch")
    fetched = tmp_path / "fetch/_deps/blockshop-src"
    cached = [f"-DCMAKE_CXX_COMPILER_LAUNCHER=env;CCACHE_BASEDIR={fetched};ccache"] * bool(
        shutil.which("ccache")
    )
    run(*configure, "-B", fetched / "build", f"-DFETCHCONTENT_SOURCE_DIR_BLOCKSHOP={fetched}", *cached)
    run("cmake", "--build", fetched / "build")
    solves(fetched / "build/solve_shop", *FILES)


def pip(command, same_flags, *arguments, **options):
    settings = ["build-dir=build", *(f"cmake.define.{flag}" for flag in same_flags)]
    return run(*command, *(f"--config-settings={setting}" for setting in settings), *arguments, **options)


def new_environment():
    """Its Python, and a pip command that installs there."""
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    python = os.path.abspath("venv/bin/python")
    return python, [sys.executable, "-m", "pip", "--python", python, "install"]


def libraries_of(binary):
    """By name: the file that the loader would take."""
    return dict(re.findall(r"^\s*(\S+) => (\S+)", run("ldd", binary), re.MULTILINE))


def test_the_wheel_stands_alone_and_is_typed(build, repository, same_flags, solves, tmp_path):
    run("git", "clone", repository, "source")
    pip([sys.executable, "-m", "pip", "wheel"], same_flags, "--no-build-isolation", "--no-deps", "./source")
    shutil.rmtree("source")
    run(sys.executable, repository / "scripts/repair_wheel.py", *tmp_path.glob("blockshop-*.whl"), "dist")
    (wheel,) = tmp_path.glob("dist/blockshop-*manylinux*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert all(name.startswith("blockshop") for name in names)
    for library in [
        "expat",
        "fmt",
        "hwy",
        "zip",
        "zlib",
        "nlohmann",
        "cli11",
        "nanobind",
        "robin_map",
        "utf8proc",
    ]:
        assert any(re.search(f"/licenses/[^/]*{library}[^/]*/.", name) for name in names), library
    python, install = new_environment()
    run(*install, "--no-index", wheel)

    (package,) = tmp_path.glob("venv/lib/*/site-packages/blockshop")
    for binary in [*package.glob("_core*.so"), package / "bin/blockshop"]:
        found = libraries_of(binary)
        outside = {name.split(".")[0] for name in found if not found[name].startswith(str(package.parent))}
        assert outside <= {"libc", "libm", "libgcc_s", "libstdc++"}
        assert not re.search(r"lib(mpi|cuda|boost)", " ".join(found))

    # The loader finds an empty file in place of each of our libraries, and gives up.
    hidden = {
        name for name in libraries_of(build / "blockshop") if re.match("lib(expat|fmt|hwy|utf8proc|z)", name)
    }
    hidden -= set(libraries_of(python))  # Debian's Python links two of them itself.
    (tmp_path / "empty").mkdir()
    for name in hidden:
        (tmp_path / "empty" / name).touch()
    without_them = ["env", f"LD_LIBRARY_PATH={tmp_path / 'empty'}"]
    assert "file too short" in run(*without_them, build / "blockshop", "--version", status=127)
    solves(*without_them, python, repository / "examples/solve_shop.py", *FILES)
    solves(*without_them, "venv/bin/blockshop", *SOLVE)
    command = [*without_them, "venv/bin/blockshop"]
    run(*command, "template", "shop.xlsx")
    run(*command, "solve", "shop.xlsx", "--time-limit", 0.2, "--output", "plan.xlsx")
    assert re.search("^valid, ", run(*command, "verify", "shop.xlsx", "plan.xlsx"), re.MULTILINE)
    assert "absent.csv" in run(*without_them, python, "-m", "blockshop", "info", "absent.csv", status=2)

    (tmp_path / "typo.py").write_text("import blockshop\nblockshop.solve(blockshop.read('ta01')).makespam\n")
    mypy = [sys.executable, "-m", "mypy", "--python-executable", python, "typo.py"]
    assert '"Result" has no attribute "makespam"' in run(*mypy, status=1)


def test_pip_installs_from_a_git_url_even_without_the_commands_libraries(repository, same_flags, solves):
    python, install = new_environment()
    flags = [*same_flags, "CMAKE_DISABLE_FIND_PACKAGE_CLI11=ON"]
    pip(install, flags, "--no-cache-dir", f"git+{repository.as_uri()}")
    solves(python, repository / "examples/solve_shop.py", *FILES)
    assert "libcli11-dev" in run("venv/bin/blockshop", *SOLVE, status=3)


def test_pip_says_which_libraries_to_install(repository):
    run("git", "clone", repository, "source")
    hidden = [f"CMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ["hwy", "CLI11", "Boost"]]
    hidden += ["PKG_CONFIG_EXECUTABLE=/absent/pkg-config", "BLOCKSHOP_ZIP_HEADER_DIR=OFF"]
    output = pip([sys.executable, "-m", "pip", "wheel"], hidden, "--no-build-isolation", "./source", status=1)
    packages = "libboost-serialization-dev libcli11-dev libhwy-dev libzip-dev pkg-config"
    assert f"sudo apt install {packages}\n" in output
