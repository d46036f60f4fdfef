"""SU2, UGRID, OpenFOAM, VTK and pictures, judged by meshio and VTK."""

from pathlib import Path

import meshio
import numpy as np
import pytest
import vtk
from judges import vtk_read, vtk_volumes
from meshes import *
from vtk.util.numpy_support import vtk_to_numpy


def hybrid(sh):
    """One cell of each kind, with the volumes 1/6, 1/3, 1/2 and 1, as in.cgns."""
    cube = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    shapes = {
        TETRA_4: [0, 1, 3, 4],
        PYRA_5: range(5),
        PENTA_6: [0, 1, 3, 4, 5, 7],
        HEXA_8: range(8),
    }
    xyz, rows = [], []
    for kind, corners in shapes.items():
        rows.append([kind, *range(len(xyz) + 1, len(xyz) + len(corners) + 1)])
        xyz += [np.add(cube[corner], (2 * len(rows), 0, 0)) for corner in corners]
    write("bare.cgns", base(unstructured("Zone", xyz, 4, section("cells", MIXED, 1, rows))))
    sh("cgns-boundary bare.cgns --patch floor=zmin --patch far=rest -o in.cgns")
    return [1 / 6, 1 / 3, 1 / 2, 1]


@pytest.mark.parametrize(
    "name", ["a.su2", "a.ugrid", *(f"a.{f}.ugrid" for f in "b8 lb8 b4 lb4 r8 lr8".split())]
)
def test_meshio_reads_what_we_read_back(sh, name):
    hybrid(sh)
    if "ugrid" in name:
        sh(
            "cgns-boundary in.cgns --bc-type floor=BCWallViscous --bc-type far=BCFarfield -o in.cgns"
        )
    sh(f"cgns-convert in.cgns {name}; cgns-diff --mesh in.cgns {name}; cgns-check --strict {name}")
    mesh = meshio.read(name)
    assert {cells.type: len(cells) for cells in mesh.cells if cells.dim == 3} == dict.fromkeys(
        ["tetra", "pyramid", "wedge", "hexahedron"], 1
    )
    assert (mesh.points[mesh.cells_dict["pyramid"][0]][:, 2] == [0, 0, 0, 0, 1]).all()
    if "ugrid" in name:
        assert "4000" in Path("a.mapbc").read_text() and "BCWallViscous" in sh(f"cgns-info {name}")


@pytest.mark.parametrize("ending", ["su2", "msh", "vtu", "vtm"])
def test_joined_blocks_export_without_a_warning(sh, ending):
    sh(f"cgns-convert --strict $DATA/duct.xyz a.{ending}")


def test_a_bc_without_faces_does_not_stop_an_export(sh):
    zone = hexahedra(2, 2, 2)
    zone.children.append(
        Node("ZoneBC", "ZoneBC_t", None, Node("corner", "BC_t", "BCWall", point_list([1])))
    )
    write("a.cgns", base(zone))
    assert "corner" in sh.warns("cgns-to-vtk a.cgns -o a.vtm")


def test_su2_as_people_write_it(sh):
    Path("a.su2").write_text(
        "% made by hand\nNDIME=2\nNMARK= 1\nMARKER_TAG= wall\nMARKER_ELEMS= 1\n3 0 1\n"
        "NPOIN= 3 3\n0 0 0\n1.0\t0 1\n0 1 2\nNELEM= 1\n5 0 1 2 0\nFFD_NBOX= 1\n"
    )
    assert "FFD_NBOX= 1" in sh("cgns-from-su2 a.su2 | tee a.cgns | cgns-to-su2")
    assert patch_sizes("a.cgns") == {"wall": 1}
    sh("sed -i 's/5 0 1 2/5 0 1 7/' a.su2")
    assert "line" in sh.fails("cgns-from-su2 a.su2 -o b.cgns")


@pytest.mark.parametrize("options", ["", "--binary"])
def test_vtk_reads_the_openfoam_case(sh, options):
    volumes = hybrid(sh)
    sh(
        f"cgns-to-foam {options} in.cgns -o case; gzip case/constant/polyMesh/points; touch case/a.foam"
    )
    sh("cgns-from-foam case | cgns-diff --mesh - in.cgns; mkdir -p case/system case/0")
    grid = vtk_read("vtkOpenFOAMReader", "case/a.foam", Use64BitFloats=1)[0]
    assert vtk_volumes(grid) == pytest.approx(volumes)


@pytest.mark.parametrize("layout", ["separate", "polyhedral"])
def test_openfoam_gets_its_faces_in_upper_triangular_order(sh, layout):
    def listed(name):
        text = Path("case/constant/polyMesh", name).read_text()
        return text[text.index("\n(\n") + 3 : text.rindex(")")].splitlines()

    zone = hexahedra(23, 20, 19)
    rows = zone["cells/ElementConnectivity"].data.reshape(-1, 8)
    np.random.default_rng(1).shuffle(rows)
    write("a.cgns", base(zone))
    sh(f"cgns-elements --to {layout} a.cgns | cgns-to-foam -o case")
    owners, neighbours = (np.array(listed(name), int) for name in ("owner", "neighbour"))
    pairs = list(zip(owners, neighbours))
    assert len(pairs) == 21 * 19 * 18 + 22 * 18 * 18 + 22 * 19 * 17
    assert pairs == sorted(set(pairs)) and all(owner < other for owner, other in pairs)
    corners = points(zone)[[np.array(face[2:-1].split(), int) for face in listed("faces")], :]
    middles = points(zone)[rows - 1].mean(1)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 1])
    assert np.array_equal(corners.mean(1), middles[owners] + normals / 2)
    assert np.array_equal(middles[neighbours], (middles[owners] + normals)[: len(pairs)])


def test_openfoam_gets_cyclic_and_empty_patches(sh):
    write("a.cgns", base(block("Zone", lattice(4, 3)), dimensions=(2, 2)))
    sh(
        "cgns-connect a.cgns --periodic translate:3,0,0 | cgns-to-foam -o case; cgns-from-foam case -o b.cgns"
    )
    boundary = Path("case/constant/polyMesh/boundary").read_text()
    assert boundary.count("cyclic;") == 2 and "empty;" in boundary
    assert len(read("b.cgns").all("Periodic_t")) == 2
    sh("cgns-check --strict b.cgns")


@pytest.mark.parametrize("layout", ["separate", "polyhedral"])
def test_vtk_finds_positive_cells(sh, layout):
    volumes = hybrid(sh)
    sh(f"cgns-elements --to {layout} in.cgns | cgns-to-vtk -o a.vtu; cgns-to-vtk in.cgns -o a.vtm")
    assert vtk_volumes(vtk_read("vtkXMLUnstructuredGridReader", "a.vtu")[0]) == pytest.approx(
        volumes
    )
    assert [
        part.GetNumberOfCells() for part in vtk_read("vtkXMLMultiBlockDataReader", "a.vtm")
    ] == [4, 16, 4]


def test_vtk_gets_fields_and_names_as_text(sh):
    write(
        "a.cgns", base(with_field(block("<a&b>", lattice(3, 3, 2)), lambda x, y, z: x, name='p"<&'))
    )
    sh("cgns-to-vtk a.cgns -o a.vtm")
    grid = vtk_read("vtkXMLMultiBlockDataReader", "a.vtm")[0]
    assert (
        vtk_to_numpy(grid.GetPointData().GetArray('p"<&'))
        == vtk_to_numpy(grid.GetPoints().GetData())[:, 0]
    ).all()


@pytest.mark.parametrize("incomplete", [0, 1])
@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize(
    "extrusion", ["", "Recombine;", "Recombine; }; Recombine Surface{1}; Physical Volume(1) = {1"]
)
def test_vtk_high_order_nodes_are_in_their_places(sh, extrusion, order, incomplete):
    Path("a.geo").write_text(
        f"""SetFactory("OpenCASCADE"); Rectangle(1) = {{0,0,0,1,1}};
        Transfinite Curve{{:}} = 2; Transfinite Surface{{1}}; Mesh.SecondOrderIncomplete = {incomplete};
        Extrude{{0,0,1}} {{ Surface{{1}}; Layers{{1}}; {extrusion} }};"""
    )
    sh(f"cgns-mesh -q --order {order} a.geo | cgns-to-vtk -q -o a.vtu")
    cell = vtk_read("vtkXMLUnstructuredGridReader", "a.vtu")[0].GetCell(0)
    places = np.reshape(cell.GetParametricCoords(), (-1, 3))
    xyz = vtk_to_numpy(cell.GetPoints().GetData())
    assert len(xyz) > 8
    assert np.linalg.lstsq(np.c_[places, np.ones(len(xyz))], xyz, rcond=None)[1] == pytest.approx(
        [0] * 3
    )


def test_the_picture_shows_each_patch(sh):
    sh(
        "cgns-view $DATA/pipe.msh --size 400x300 -o a.png; cgns-view $DATA/pipe.msh --size 400x300 --hide wall -o b.png"
    )

    def drawn(path):
        reader = vtk.vtkPNGReader()
        reader.SetFileName(path)
        reader.Update()
        assert reader.GetOutput().GetDimensions() == (400, 300, 1)
        return (vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()).min(1) < 240).mean()

    assert 0.01 < drawn("b.png") < drawn("a.png") < 0.9
