"""The installed commands and library, away from the checkout."""

import os
from pathlib import Path

import pytest
from conftest import BUILD, ROOT

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(outside C CXX)
{}
add_executable(example {})
target_link_libraries(example cgnskit::converters)
"""


def build_outside(sh, finding, options=""):
    Path("CMakeLists.txt").write_text(PROJECT.format(finding, ROOT / "docs/example.cpp"))
    sh(f"cmake -B outside -G Ninja {options}")


def completed_by_zsh(sh, *words):
    """What the installed function offers for the last word."""
    return sh(
        "zsh -fc 'fpath=(prefix/share/zsh/vendor-completions); autoload _cgnskit;"
        f"compadd() echo $@; words=({' '.join(words)}); CURRENT=$#words PREFIX=$words[-1]; _cgnskit'"
    )


def test_a_moved_installation_works(sh):
    sh(f"cmake --install {BUILD} --prefix first; mv first prefix")
    sh("prefix/bin/cgns-convert $DATA/pipe.msh a.cgns; prefix/bin/cgns-check a.cgns")
    assert (
        str(BUILD) not in (libraries := sh("ldd prefix/bin/cgns-convert"))
        and "gmsh" not in libraries
    )
    assert Path("prefix/share/man/man7/cgnskit.7").exists()
    assert (
        sh(
            "source prefix/share/bash-completion/completions/cgns-split; _cgnskit cgns-split h --method;"
            "echo $COMPREPLY"
        )
        == "hilbert\n"
    )

    assert "--parts --method" in completed_by_zsh(sh, "cgns-split", "--")
    assert completed_by_zsh(sh, "cgns-split", "--method", "h") == "-- graph hilbert\n"

    build_outside(sh, "find_package(cgnskit 1 REQUIRED)", "-DCMAKE_PREFIX_PATH=$PWD/prefix")
    sh("cmake --build outside; outside/example; cgns-check block.cgns")
    headers = [
        f'#include "{path.relative_to("prefix/include")}"\n'
        for path in Path("prefix/include").rglob("*.hpp")
    ]
    Path("all.cpp").write_text(
        "".join(headers) + "int main() { return cgnskit::bc_types().empty(); }"
    )
    sh(
        "c++ -std=c++20 all.cpp $(PKG_CONFIG_PATH=$(echo prefix/lib*/pkgconfig) pkg-config --cflags --libs cgnskit)"
    )


def test_the_debian_package_does_not_need_gmsh(sh):
    sh(f"cpack -G DEB --config {BUILD}/CPackConfig.cmake")
    depends = sh("dpkg-deb -f cgnskit_*.deb Depends")
    assert "hdf5" in depends and "gmsh" not in depends
    sh("dpkg-deb -x cgnskit_*.deb root; root/usr/bin/cgns-info $DATA/pipe.msh")


def test_fetch_content(sh):
    sh(
        f"mkdir source; cp -r {ROOT}/{{CMakeLists.txt,cmake,lib,converters,cli}} source; cd source; git init -q -b main;"
        "git add .; git -c user.name=test -c user.email=test@example.invalid commit -qm copy"
    )
    build_outside(
        sh,
        "include(FetchContent)\nFetchContent_Declare(cgnskit GIT_REPOSITORY "
        f"file://{Path.cwd()}/source GIT_TAG main)\nFetchContent_MakeAvailable(cgnskit)",
    )
    sh(f"cmake --build outside -j {os.cpu_count()}; outside/example; cgns-check block.cgns")


@pytest.mark.parametrize("command", sorted(path.name for path in (BUILD / "bin").glob("cgns-*")))
def test_the_allocator_has_its_settings(sh, command):
    """The linker drops a library without a word if it sees no use for it."""
    report = sh.run(f"MALLOC_CONF=stats_print:true {command} --version").stderr
    assert "opt.narenas: 4" in report
