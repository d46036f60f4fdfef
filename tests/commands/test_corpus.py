"""Real public files, judged by meshfacts and refcheck. Skipped where the corpus is absent."""

import csv
import json
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from judges import reference_errors
from trees import zones

SHARED = Path(os.environ.get("CGNSKIT_SHARED", ROOT.parent / "shared"))
CORPUS = SHARED / "corpus"
if not CORPUS.is_dir():
    pytest.skip("no corpus", allow_module_level=True)
sys.dont_write_bytecode = True
sys.path.insert(0, str(SHARED / "tools"))
from facts.compare import differences, facts_of  # noqa: E402

with open(CORPUS / "MANIFEST.tsv") as manifest:
    ROWS = {row["name"]: row for row in csv.DictReader(manifest, delimiter="\t")}


def names(prefix, *endings):
    return [name for name in ROWS if name.startswith(prefix) and name.endswith(endings or "")]


def stated(name):
    return dict(item.split("=", 1) for item in ROWS[name]["facts"].split() if "=" in item)


def facts(path):
    return facts_of(Path(path).resolve())


def total(measured, key):
    return sum(base[key] for base in measured)


UNSOUND = (
    "fast_",
    "cassiopee",
    "nozzle",
    "rocstar",
    "shifted_enum",
    "cart3d",
    "seacas",
    "bump_hybrid",
)
GMSH_MISREADS = "v3_subline|v20_partitions|bike|fluidity|ghost_periodic|mixed_dim"
MESHFACTS_MISREADS = (
    "ijkfacecenter",  # it takes a block's BCs at CellCenter for ranges of vertices
    "overset_airfoil",  # it fails on blocks that are one vertex thick
)
SOUND = [
    name
    for name in names("cgns/")
    if not any(part in name for part in (*UNSOUND, *MESHFACTS_MISREADS))
]


@pytest.mark.parametrize("name", names("cgns/"))
def test_containers_keep_every_node(sh, name):
    source = CORPUS / name
    sh(f"cgns-convert {source} a.cgns; cgns-convert a.cgns b.adf; cgns-diff {source} b.adf")
    sh(f"cgns-info {source}; cgns-info --tree {source}")
    json.loads(sh(f"cgns-info --json {source}"))
    assert sh.run(f"cgns-check {source}").returncode in (0, 1)
    for copy in ("a.cgns", "b.adf"):
        here = Path.cwd()
        found = sh(f"cd {source.parent}; cgnsdiff -f -d {source.name} {here / copy}")
        assert found.replace("/ <> / : labels differ\n", "") == ""  # each container labels its root


@pytest.mark.parametrize("name", SOUND)
def test_layouts_keep_the_mesh(sh, name):
    before = facts(CORPUS / name)
    for layout in ("separate", "mixed", "polyhedral"):
        done = sh.run(f"cgns-elements --to {layout} {CORPUS / name} -o {layout}.cgns")
        if done.returncode == 1 and (re.search("--linear|only lines|such polyhedra", done.stderr)):
            continue
        assert done.returncode == 0, done.stderr
        assert differences(before, facts(f"{layout}.cgns")) == [], layout


@pytest.mark.parametrize("name", SOUND)
def test_boundaries_become_whole(sh, name):
    sh(f"cgns-boundary --orient {CORPUS / name} -o a.cgns; cgns-boundary --orient a.cgns -o b.cgns")
    sh("cmp a.cgns b.cgns")
    after = facts("a.cgns")
    assert differences(facts(CORPUS / name), after) == []
    assert (total(after, "uncovered_faces"), total(after, "inward_faces")) == (0, 0)
    assert reference_errors(CORPUS / name) or reference_errors("a.cgns") == []


@pytest.mark.parametrize("name", SOUND)
def test_merge_split_merge(sh, name):
    before = facts(CORPUS / name)
    parts = min(3, min(base["cells"] for base in before))
    sh(f"cgns-merge {CORPUS / name} -o a.cgns; cgns-split --parts {parts} a.cgns -o b.cgns")
    sh(f"cgns-merge b.cgns -o c.cgns; cgns-diff --mesh --tolerance 1e-9 a.cgns c.cgns")
    merged = facts("a.cgns")
    for step in ("a.cgns", "b.cgns", "c.cgns"):
        after = facts(step)
        assert differences(before, after) == [], step
        assert total(after, "uncovered_faces") <= total(merged, "uncovered_faces"), step
        assert total(after, "uncovered_faces") <= total(before, "uncovered_faces"), step
        assert total(after, "join_gap") <= total(before, "join_gap") + 1e-9, step
        assert reference_errors(CORPUS / name) or reference_errors(step) == [], step


@pytest.mark.parametrize("name", names("cgns/overset_airfoil"))
def test_flat_blocks_merge_into_a_plane_mesh(sh, name):
    sh(f"cgnsconvert -h {CORPUS / name} theirs.cgns")
    shapes = [zone.data.ravel()[:2] for zone in zones("theirs.cgns")]
    sh(f"cgns-merge {CORPUS / name} -o a.cgns; cgns-split --parts 3 a.cgns | cgns-merge -o b.cgns")
    assert total(facts("a.cgns"), "cells") == sum((i - 1) * (j - 1) for i, j in shapes)
    assert differences(facts("a.cgns"), facts("b.cgns")) == []
    assert reference_errors("a.cgns") == reference_errors("b.cgns") == []


@pytest.mark.parametrize("name", SOUND)
def test_mirroring_twice_restores(sh, name):
    sh(f"cgns-transform --mirror x {CORPUS / name} -o a.cgns")
    sh(f"cgns-transform --mirror x a.cgns -o b.cgns; cgns-diff --mesh {CORPUS / name} b.cgns")
    before = facts(CORPUS / name)
    assert total(facts("a.cgns"), "inverted_cells") == total(before, "inverted_cells")
    assert differences(before, facts("b.cgns")) == []


@pytest.mark.parametrize("name", [n for n in SOUND if " 1to1" in ROWS[n]["traits"]])
def test_joins_are_found_again(sh, name):
    sh(f"cgns-connect --replace {CORPUS / name} -o a.cgns")
    before, after = facts(CORPUS / name), facts("a.cgns")
    assert total(after, "uncovered_faces") <= total(before, "uncovered_faces")
    assert total(after, "join_gap") <= total(before, "join_gap") + 1e-9


@pytest.mark.parametrize("name", names("gmsh/"))
def test_gmsh_files(sh, name):
    source = CORPUS / name
    if "hex216" in name:
        assert "--linear" in sh.fails(f"cgns-from-gmsh {source} -o a.cgns")
        sh(f"cgns-from-gmsh --linear {source} | cgns-check")
        return
    sh(f"cgns-from-gmsh {source} -o a.cgns")
    if "all_data" not in name:  # whose lines touch no cell
        sh("cgns-check a.cgns")
    assert reference_errors("a.cgns") == []
    imported = facts("a.cgns")
    assert (total(imported, "inverted_cells"), total(imported, "inward_faces")) == (0, 0)
    for options in ("", "--binary", "--msh-version 2.2", "--msh-version 2.2 --binary"):
        sh(f"cgns-to-gmsh {options} a.cgns -o b.msh; cgns-diff --mesh a.cgns b.msh")
        if "gives nothing" not in ROWS[name]["facts"] and not re.search(GMSH_MISREADS, name):
            assert differences(facts(source), imported) == []
            assert differences(facts(source), facts("b.msh")) == [], options


def iblank(name):
    return "--iblank" if "iblank" in ROWS[name]["traits"] else ""


def checksum(values):
    flat = np.abs(values.astype(float).ravel())
    return float((flat * (1 + np.arange(flat.size) % 7)).sum())


@pytest.mark.parametrize("name", [n for n in names("plot3d/") if ",grid" in ROWS[n]["facts"]])
def test_plot3d_grids(sh, name):
    sh(f"cgns-from-plot3d {CORPUS / name} -o a.cgns; cgns-to-plot3d {iblank(name)} a.cgns -o b.xyz")
    assert reference_errors("a.cgns") == []
    grids = [
        [a.data for a in zone["GridCoordinates"].all("DataArray_t")] for zone in zones("a.cgns")
    ]
    sizes = [np.prod([int(n) for n in b.split("x")]) for b in stated(name)["blocks"].split(";")]
    assert [grid[0].size for grid in grids] == sizes
    found = sum(a * checksum(axis) for grid in grids for a, axis in enumerate(grid, 1))
    assert found == pytest.approx(float(stated(name)["checksum"]), rel=1e-9)
    sh("cgns-diff --mesh a.cgns b.xyz")


@pytest.mark.parametrize("name", names("plot3d/", ".q", ".f", ".fu", ".nmf"))
def test_plot3d_companions(sh, name):
    stem, ending = name.split(".")[0], name.split(".")[-1]
    grid = next(g for e in ("xyz", "gu", "p3dfmt", "p3d") if (g := CORPUS / f"{stem}.{e}").exists())
    flag = {"q": "--q", "nmf": "--nmf"}.get(ending, "--function")
    sh(f"cgns-from-plot3d {grid} {flag} {CORPUS / name} -o a.cgns")
    assert reference_errors("a.cgns") == []
    if "checksum" in stated(name):
        found = sum(checksum(zone["FlowSolution/Density"].data) for zone in zones("a.cgns"))
        assert found == pytest.approx(float(stated(name)["checksum"]), rel=1e-9)
    if ending == "nmf":
        assert total(facts("a.cgns"), "uncovered_faces") == 0
    sh(f"cgns-to-plot3d {iblank(f'{stem}{grid.suffix}')} a.cgns -o b.xyz {flag} b.more")
    sh(f"cgns-from-plot3d b.xyz {flag} b.more -o b.cgns")
    assert differences(facts("a.cgns"), facts("b.cgns")) == []


SOLVER_FILES = names("su2/") + names("ugrid/", ".ugrid") + names("openfoam/", "/faces")


@pytest.mark.parametrize("name", SOLVER_FILES)
def test_solver_formats(sh, name):
    kind = {"openfoam": "foam"}.get(name.split("/")[0], name.split("/")[0])
    source = (CORPUS / name).parents[2] if kind == "foam" else CORPUS / name
    if "dg_" in name:
        assert "high-order" in sh.fails(f"cgns-from-su2 {source} -o a.cgns")
        return
    sh(f"cgns-from-{kind} {source} -o a.cgns; cgns-check a.cgns")
    assert reference_errors("a.cgns") == []
    imported = facts("a.cgns")
    assert (total(imported, "inverted_cells"), total(imported, "inward_faces")) == (0, 0)
    sh(f"cgns-to-{kind} a.cgns -o b.{kind}; cgns-from-{kind} b.{kind} -o b.cgns")
    assert differences(imported, facts("b.cgns")) == []
