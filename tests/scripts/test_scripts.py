"""The choices of scripts/run and scripts/test, in a checkout whose program takes no time to build."""

import os
import shutil
import subprocess

import pytest

PROJECT = """
cmake_minimum_required(VERSION 3.25)
project(stand_in NONE)
find_program(CMAKE_CXX_COMPILER c++)
if(DEFINED ENV{NO_LIBRARIES})
  message(FATAL_ERROR "no libraries")
endif()
file(WRITE ${PROJECT_BINARY_DIR}/source "#!/bin/sh\\necho ${CMAKE_CXX_COMPILER} $@\\n")
add_custom_target(blockshop COMMAND install source blockshop)
add_custom_target(another_program ALL COMMAND false)
"""


def write_program(path, body=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


@pytest.fixture
def script(root, tmp_path):
    """Runs a script, with the conda environment `conda` active. Nothing is installed for real."""
    checkout, system = tmp_path / "checkout", tmp_path / "system/bin"
    shutil.copytree(root / "scripts", checkout / "scripts")
    shutil.copy(root / "CMakePresets.json", checkout)
    (checkout / "CMakeLists.txt").write_text(PROJECT)
    for name in ["c++", "apt-get", "sudo"]:
        write_program(system / name)
    write_program(system / "dpkg-query", f"touch {tmp_path}/asked-apt")

    def run(name, *arguments, conda=None, status=0, **variables):
        folders = [str(system), os.environ["PATH"]]
        if conda:
            folders.insert(0, str(conda / "bin"))
            variables["CONDA_PREFIX"] = str(conda)
        done = subprocess.run(
            [checkout / "scripts" / name, *arguments],
            env={"PATH": os.pathsep.join(folders), **variables},
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def environment(tmp_path):
    def make(name):
        (tmp_path / name / "conda-meta").mkdir(parents=True)
        write_program(tmp_path / name / "bin/c++")
        return tmp_path / name

    return make


def test_an_active_environment_is_used_and_apt_is_not(script, environment, tmp_path):
    conda = environment("one")
    assert script("run", "info", conda=conda).stdout == f"{conda}/bin/c++ info\n"
    assert script("run", conda=conda).stderr == ""
    assert not (tmp_path / "asked-apt").exists()


def test_an_environment_without_a_compiler_is_passed_over(script, environment, tmp_path):
    base = environment("base")
    (base / "bin/c++").unlink()
    assert script("run", conda=base).stdout == f"{tmp_path}/system/bin/c++\n"
    assert (tmp_path / "asked-apt").exists()


def test_another_toolchains_build_is_made_anew(script, environment, tmp_path):
    assert script("run").stdout == f"{tmp_path}/system/bin/c++\n"
    for conda in [environment("one"), environment("two")]:
        done = script("run", conda=conda)
        assert done.stdout == f"{conda}/bin/c++\n"
        assert "configured anew" in done.stderr


def test_a_new_package_is_noticed(script, environment):
    conda = environment("one")
    script("run", conda=conda)
    (conda / "conda-meta/cuda-nvcc-12.4.json").touch()
    assert "have changed" in script("run", conda=conda).stderr
    assert script("run", conda=conda).stderr == ""


def test_a_forgotten_environment_is_named_and_a_removed_one_is_dropped(script, environment, tmp_path):
    conda = environment("one")
    script("run", conda=conda)
    assert f"conda activate {conda}" in script("run", status=3).stderr
    assert (tmp_path / "checkout/build/blockshop").exists()
    shutil.rmtree(conda)
    assert script("run").stdout == f"{tmp_path}/system/bin/c++\n"


def test_missing_libraries_lead_to_an_environment_that_then_works(script, environment):
    assert "conda env create -f " in script("run", status=3, NO_LIBRARIES="1").stderr
    conda = environment("one")
    assert "conda env update " in script("run", conda=conda, status=3, NO_LIBRARIES="1").stderr
    assert script("run", conda=conda).stdout == f"{conda}/bin/c++\n"


def test_an_unknown_toolchain_is_refused_before_any_is_made(script, tmp_path):
    assert "clang-mpich" in script("test", "toolchains", "conda", "icc", status=2).stderr
    assert not (tmp_path / "checkout/build-toolchains").exists()


def test_a_failed_toolchain_fails_the_run_and_the_others_still_run(script, root, tmp_path):
    shutil.copy(root / "environment.yml", tmp_path / "checkout")
    micromamba = 'case "$*" in env*) mkdir "$5" ;; *"--inside conda") exit 1 ;; *) echo "ran $6" ;; esac'
    write_program(tmp_path / "system/bin/micromamba", micromamba)
    done = script("test", "toolchains", "conda", "clang-mpich", status=1)
    assert "ran clang-mpich" in done.stdout
    assert done.stderr == "error: these failed: conda\n"
