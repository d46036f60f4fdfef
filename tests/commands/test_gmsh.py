"""Gmsh in and out, with Gmsh itself as the judge."""

import subprocess
from pathlib import Path

import gmsh
import numpy as np
import pytest
from judges import reference_errors, vtk_read
from meshes import *

LINEAR = {
    "line": 1,
    "triangle": 2,
    "quadrangle": 3,
    "tetrahedron": 4,
    "hexahedron": 5,
    "prism": 6,
    "pyramid": 7,
}


@pytest.fixture(autouse=True)
def sdk():
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()


def one_element(shape, order, incomplete):
    """Has Gmsh place the nodes of one straight element; returns its dimension."""
    _, dimension, _, count, corners, _ = gmsh.model.mesh.getElementProperties(LINEAR[shape])
    xyz = np.zeros((count, 3))
    xyz[:, :dimension] = np.reshape(corners, (count, dimension))
    entity = gmsh.model.addDiscreteEntity(dimension)
    gmsh.model.mesh.addNodes(dimension, entity, range(1, count + 1), xyz.ravel())
    gmsh.model.mesh.addElementsByType(entity, LINEAR[shape], [1], range(1, count + 1))
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    gmsh.model.mesh.setOrder(order)
    return dimension


def gmsh_element(dimension):
    (kind,), _, (tags,) = gmsh.model.mesh.getElements(dimension)
    return kind, np.array([gmsh.model.mesh.getNode(int(tag))[0] for tag in tags])


def lattices():
    """For each CGNS code, the place of every node; a test of the library pins these to the standard."""
    from conftest import BUILD

    lines = subprocess.check_output(BUILD / "tests/print_lattices", text=True).splitlines()
    return {
        int(code): np.array(rest, float).reshape(-1, 3) for code, *rest in map(str.split, lines)
    }


@pytest.mark.parametrize("incomplete", [0, 1])
@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("shape", LINEAR)
def test_every_node_is_in_its_place(sh, shape, order, incomplete):
    dimension = one_element(shape, order, incomplete)
    kind, expected = gmsh_element(dimension)
    gmsh.write("in.msh")
    sh(
        "cgns-from-gmsh --strict in.msh -o a.cgns; cgns-to-gmsh --strict --msh-version 2.2 a.cgns -o out.msh"
    )
    zone = zones("a.cgns")[0]
    ((code, row),) = elements(zone).values()
    found, places = points(zone)[np.array(row) - 1], lattices()[code] / order
    ends = [abs(places - axis).sum(1).argmin() for axis in np.eye(3)[:dimension]]
    assert np.allclose(
        found, found[0] + places[:, :dimension] @ (found[ends] - found[0]), atol=1e-9
    )
    # Gmsh 4.8 cannot read some of the types that it writes.
    lines = [line.split() for line in Path("out.msh").read_text().splitlines()]
    nodes = np.array(lines[lines.index(["$Nodes"]) + 2 : lines.index(["$EndNodes"])], float)[:, 1:]
    _, exported, *rest = map(int, lines[lines.index(["$EndElements"]) - 1])
    assert exported == kind
    assert np.allclose(nodes[np.array(rest[3:]) - 1], expected)


def groups(path):
    gmsh.clear()
    gmsh.open(str(path))
    return {
        (d, tag, gmsh.model.getPhysicalName(d, tag)): sum(
            len(tags)
            for entity in gmsh.model.getEntitiesForPhysicalGroup(d, tag)
            for tags in gmsh.model.mesh.getElements(d, entity)[1]
        )
        for d, tag in gmsh.model.getPhysicalGroups()
    }


@pytest.mark.parametrize(
    "form",
    [
        "msh2",
        "msh2 -bin",
        "msh3",
        "msh40",
        "msh41",
        "msh41 -bin",
        "msh41 -part 3 -part_ghosts",
        "msh41 -save_parametric",
    ],
)
def test_every_form_gives_the_same_mesh(sh, form):
    sh(f"gmsh -v 1 -3 $DATA/pipe.geo -o a.msh; gmsh -v 1 -3 $DATA/pipe.geo -format {form} -o b.msh")
    sh("cgns-diff --mesh --tolerance 1e-14 a.msh b.msh")


@pytest.mark.parametrize(
    "options", ["", "--binary", "--msh-version 2.2", "--msh-version 2.2 --binary"]
)
def test_groups_return_with_their_names_and_numbers(sh, options):
    Path("a.geo").write_text(
        f"""SetFactory("OpenCASCADE"); Box(1) = {{0,0,0,1,1,1}};
        Physical Volume("fluid", 7) = 1; Physical Surface("in/out", 3) = {{1, 2}};
        Physical Surface("{'é' * 20}", 40) = {{2, 3}}; Physical Surface(9) = 4;
        Physical Curve("edge", 5) = 1; Physical Point("tip", 6) = 1; Mesh.MeshSizeMax = 0.5;\n"""
    )
    sh(
        f"gmsh -v 1 -3 a.geo; cgns-from-gmsh a.msh -o a.cgns; cgns-to-gmsh {options} a.cgns -o b.msh"
    )
    assert reference_errors("a.cgns") == []
    before = groups("a.msh")
    assert groups("b.msh") == before or "2.2" in options and set(groups("b.msh")) == set(before)


def test_periodic_links_and_time_steps(sh):
    Path("a.geo").write_text(
        """SetFactory("OpenCASCADE"); Box(1) = {0,0,0,2,1,1};
        Periodic Surface{2} = {1} Translate{2,0,0}; Mesh.MeshSizeMax = 0.5;\n"""
    )
    gmsh.open("a.geo")
    gmsh.model.mesh.generate(3)
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    view = gmsh.view.add("height")
    for step in range(2):
        gmsh.view.addModelData(
            view, step, "", "NodeData", tags, xyz[2::3, None] + step, time=step / 4
        )
    gmsh.view.write(view, "a.msh")
    gmsh.write("b.msh")
    sh(
        "cgns-convert a.msh --to gmsh | cgns-convert -o a.cgns; cgns-convert b.msh --to gmsh | cgns-convert -o b.cgns"
    )
    zone = zones("a.cgns")[0]
    assert read("a.cgns")["Base/BaseIterativeData/TimeValues"].data.tolist() == [0, 0.25]
    assert np.allclose(zone["NodeData_2/height"].data, points(zone)[:, 2] + 1)
    zone = zones("b.cgns")[0]
    for join in (joins := zone.all("GridConnectivity_t")):
        own, donor = (points(zone)[np.array(members(join, s)) - 1] for s in ("", "Donor"))
        assert np.allclose(own + join["GridConnectivityProperty/Periodic/Translation"].data, donor)
    assert len(joins) == 2


def test_other_programs_open_the_import(sh):
    sh("cgns-convert $DATA/pipe.msh a.cgns; cgns-convert $DATA/pipe.msh a.adf")
    cells = zones("a.cgns")[0].data[1, 0]
    for path in ("a.cgns", "a.adf"):
        assert reference_errors(path) == []
        assert vtk_read("vtkCGNSReader", path)[0].GetNumberOfCells() == cells
    sh("cgns-convert a.cgns b.msh; cp $DATA/pipe.msh a.msh")
    assert groups("b.msh") == groups("a.msh")


SQUARE = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 2 1 1 1 2 3\n"


def test_small_faults(sh):
    Path("open.msh").write_text(SQUARE)
    assert "closing line" in sh.warns("cgns-from-gmsh open.msh -o a.cgns")
    sh.fails("cgns-from-gmsh --strict open.msh -o a.cgns")
    Path("flipped.msh").write_text(SQUARE.replace("1 2 3\n", "1 3 2\n") + "$EndElements\n")
    assert "inside out" in sh.warns("cgns-from-gmsh flipped.msh | cgns-check")
    for old, new, words in (
        ("1 2 3\n", "1 2 9\n", "9"),
        ("$Nodes\n3", "$Nodes\n30000000000", "line"),
    ):
        Path("bad.msh").write_text(SQUARE.replace(old, new) + "$EndElements\n")
        assert words in sh.fails("cgns-from-gmsh bad.msh -o a.cgns")


def test_data_on_part_of_the_mesh_is_accepted_by_the_reference(sh):
    Path("a.msh").write_text(
        SQUARE + '$EndElements\n$NodeData\n1\n"p"\n1\n0\n3\n0\n1\n1\n2 5.5\n$EndNodeData\n'
    )
    sh("cgns-convert a.msh a.cgns")
    assert reference_errors("a.cgns") == []
    assert "\n2 5.5\n" in sh("cgns-to-gmsh a.cgns")


def chain_of_lines(count, row):
    """MSH 4.1 whose element `n` is `row(n)`, and stands in line 2 * count + 12 + n."""
    nodes = range(1, count + 2)
    lines = ["$MeshFormat", "4.1 0 8", "$EndMeshFormat", "$Nodes", f"1 {count + 1} 1 {count + 1}"]
    lines += [f"1 1 0 {count + 1}", *map(str, nodes), *(f"{x} 0 0" for x in nodes), "$EndNodes"]
    lines += ["$Elements", f"1 {count} 1 {count}", f"1 1 1 {count}", *map(row, nodes[:-1])]
    return "\n".join([*lines, "$EndElements", ""])


def test_element_tags_may_jump_within_a_long_block(sh):
    count = 50_000
    Path("a.msh").write_text(chain_of_lines(count, lambda n: f"{n + n // 777 * 5} {n} {n + 1}.0"))
    sh("cgns-from-gmsh a.msh -o a.cgns")
    found = zones("a.cgns")[0]["cells/ElementConnectivity"].data
    assert found.tolist() == [node for n in range(1, count + 1) for node in (n, n + 1)]


@pytest.mark.parametrize(
    "word, cause", [("0", "node 0"), ("-4", "node -4"), ("60000", "node 60000"), ("2.5", "2.5")]
)
def test_a_fault_deep_in_a_block_is_named_with_its_line(sh, word, cause):
    text = chain_of_lines(50_000, lambda n: f"{n} {n} {word if n == 31_234 else n + 1}")
    Path("a.msh").write_text(text)
    message = sh.fails("cgns-from-gmsh a.msh -o a.cgns")
    assert f"line {2 * 50_000 + 12 + 31_234}:" in message and cause in message
