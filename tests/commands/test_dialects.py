"""Old and odd spellings of CGNS mean what their writers meant."""

import h5py
import numpy as np
import pytest
from judges import reference_errors
from meshes import *


def test_the_element_codes_of_version_3_0(sh):
    zone = hexahedra(3, 2, 2)
    write("new.cgns", base(zone))
    zone["cells"].data[0] = HEXA_8 + 1
    write("old.cgns", base(zone), version=3.0)
    sh("cgns-diff --mesh new.cgns old.cgns")


def test_inline_counts_parent_data_and_element_lists(sh):
    zone = three_tetrahedra()
    faces = section(
        "floor",
        MIXED,
        4,
        [(TRI_3, 1, 3, 2), (TRI_3, 2, 3, 5)],
        array("ParentData", [[1, 2], [0, 0], [1, 1], [0, 0]]),
    )
    faces.remove("ElementStartOffset")
    bc = Node("floor", "BC_t", "BCWall", point_list([4, 5], "ElementList"))
    zone.children += [faces, Node("ZoneBC", "ZoneBC_t", None, bc)]
    write("old.cgns", base(zone), version=2.4)
    sh(
        "cgns-convert old.cgns copy.adf; cgns-diff old.cgns copy.adf; cgns-elements old.cgns -o new.cgns"
    )
    zone = zones("new.cgns")[0]
    assert zone["floor/ParentElements"].data.tolist() == [[1, 2], [0, 0]]
    assert zone["ZoneBC/floor/GridLocation"].text == "FaceCenter"
    assert reference_errors("new.cgns") == []


def test_a_cell_count_that_includes_the_boundary(sh):
    zone = three_tetrahedra()
    zone["cells/ElementRange"].data += 1
    zone.children.append(section("floor", TRI_3, 1, [(1, 3, 2)]))
    zone.data[1] = 4
    write("a.cgns", base(zone))
    sh("cgns-boundary a.cgns | cgns-elements > b.cgns; cgns-check --strict b.cgns")
    assert zones("b.cgns")[0]["cells/ElementRange"].data.tolist() == [1, 3]
    assert patch_sizes("b.cgns") == {"floor": 1, "unassigned": 7}


def test_a_blocks_bcs_at_cells_and_faces_become_ranges_of_vertices(sh):
    bcs = [
        Node("top", "BC_t", "BCWall", location("CellCenter"), point_range([1, 1, 3], [3, 3, 3])),
        Node("left", "BC_t", "BCWall", location("IFaceCenter"), point_range([1, 1, 1], [1, 3, 3])),
    ]
    write("a.cgns", base(block("Zone", lattice(4, 4, 4), Node("ZoneBC", "ZoneBC_t", None, *bcs))))
    sh("cgns-boundary a.cgns > b.cgns")
    found = zones("b.cgns")[0]["ZoneBC"]
    assert found["top/PointRange"].data.tolist() == [[1, 1, 4], [4, 4, 4]]
    assert found["left/PointRange"].data.tolist() == [[1, 1, 1], [1, 4, 4]]


def test_a_section_with_two_patches_gets_two_sections(sh):
    zone = three_tetrahedra()
    bcs = [
        Node(name, "BC_t", "BCWall", location("FaceCenter"), point_list([n]))
        for name, n in (("a", 4), ("b", 5))
    ]
    zone.children += [
        section("faces", TRI_3, 4, [(1, 3, 2), (2, 3, 5)]),
        Node("ZoneBC", "ZoneBC_t", None, *bcs),
    ]
    write("a.cgns", base(zone))
    sh("cgns-boundary a.cgns > b.cgns")
    assert [part.name for part in zones("b.cgns")[0].all("Elements_t")] == [
        "cells",
        "a",
        "b",
        "unassigned",
    ]


@pytest.mark.parametrize("prefix", ["", "Base/", "/Base/"])
def test_a_plane_grid_with_three_indices(sh, prefix):
    def bc(name, first, last):
        return Node(name, "BC_t", "BCWall", point_range(first, last))

    def flat(name, x, donor, own_i, donor_i):
        seam = Node(
            "seam",
            "GridConnectivity1to1_t",
            prefix + donor,
            Node("Transform", '"int[IndexDimension]"', [1, 2, 3]),
            point_range([own_i, 1, 1], [own_i, 2, 1]),
            point_range([donor_i, 1, 1], [donor_i, 2, 1], "PointRangeDonor"),
        )
        bcs = [bc("floor", [1, 1, 1], [3, 1, 1]), bc("plane", [1, 1, 1], [3, 2, 1])]
        zone = block(
            name,
            lattice(3, 2, 1, origin=(x, 0, 0)),
            Node("ZoneBC", "ZoneBC_t", None, *bcs),
            Node("ZoneGridConnectivity", "ZoneGridConnectivity_t", None, seam),
        )
        return with_field(zone, lambda x, y, z: x + 10 * y)

    write("a.cgns", base(flat("A", 0, "B", 3, 1), flat("B", 2, "A", 1, 3)))
    assert "A/ZoneBC/plane" in sh.warns("cgns-boundary a.cgns -o b.cgns")
    sh("cgns-check --strict b.cgns; cgns-merge b.cgns -o c.cgns")
    seam = zones("b.cgns")[0]["ZoneGridConnectivity/seam"]
    assert seam["PointRangeDonor"].data.ravel().tolist() == [1, 1, 1, 2]
    assert prefix or reference_errors("b.cgns") == []  # cgnscheck 3.4 knows no base in a donor
    assert reference_errors("c.cgns") == []
    (zone,) = zones("c.cgns")
    assert zone.data[:2].ravel().tolist() == [10, 4]
    assert patch_sizes("c.cgns") == {"floor": 4, "unassigned": 6}
    assert np.allclose(zone["Vertex/F"].data, points(zone) @ [1, 10, 0])


def test_needless_offsets_on_a_fixed_type_do_not_become_counts(sh):
    zone = three_tetrahedra()
    zone["cells"].children.append(array("ElementStartOffset", [0, 4, 8, 12]))
    write("a.cgns", base(zone))
    sh("cgns-convert --cgns-version 3.3 a.cgns b.cgns")
    assert elements(zones("b.cgns")[0]) == elements(three_tetrahedra())


def test_meshios_file_is_said_not_to_be_cgns(sh):
    with h5py.File("a.cgns", "w") as file:
        file["Base/Zone1/GridCoordinates/CoordinateX/ data"] = np.zeros(3)
    assert "meshio" in sh.fails("cgns-info a.cgns")


@pytest.mark.parametrize("gap", [0, 5])
def test_cells_between_faces_in_one_mixed_section(sh, gap):
    def zone(name, x):
        made = hexahedra(2, 2, 2, name=name, origin=(x, 0, 0))
        cell = [HEXA_8, *made["cells/ElementConnectivity"].data]
        sides = [(1, 3, 4, 2), (5, 6, 8, 7), (1, 2, 6, 5), (3, 7, 8, 4)]
        rows = [[QUAD_4, *side] for side in sides]
        made.remove("cells")
        made.children.append(section("all", MIXED, 1 + gap, [rows[0], cell, *rows[1:]]))
        return made

    plain = hexahedra(2, 2, 2, name="B", origin=(1, 0, 0))
    write("a.cgns", base(zone("A", 0), plain))
    sh("cgns-check a.cgns; cgns-merge a.cgns > b.cgns; cgns-extract --region '*' a.cgns > c.cgns")
    assert zones("b.cgns")[0].data[:2].ravel().tolist() == [12, 2]
    assert [part.name for part in zones("c.cgns")] == ["A", "B"]
    sh("cgns-extract --region A b.cgns | cgns-check")
    sh("cgns-elements a.cgns | cgns-diff --mesh a.cgns -")
    write("d.cgns", base(zone("A", 0)))
    assert "NELEM= 1\n" in sh("cgns-to-su2 d.cgns")
    sh("cgns-boundary d.cgns > e.cgns")
    assert patch_sizes("e.cgns") == {"unassigned": 6}


@pytest.mark.parametrize("command", ["cat", "cgns-connect"])
@pytest.mark.parametrize("layout", ["cat", "cgns-elements"])
def test_a_join_that_only_one_side_states(sh, command, layout):
    parts = [lattice(3, 3, 3), turned(lattice(3, 3, 3, origin=(2, 0, 0)), np.random.default_rng(1))]
    write("a.cgns", base(*(block(name, axes) for name, axes in zip("AB", parts))))
    sh(f"cat a.cgns | {layout} | cgns-connect --periodic translate:4,0,0 > b.cgns")
    first, second = zones("b.cgns")
    second.remove("ZoneGridConnectivity")
    write("c.cgns", base(first, second))
    sh(f"cat c.cgns | {command} | tee d.cgns | cgns-boundary > e.cgns; cgns-check --strict e.cgns")
    assert len(read("d.cgns").all("Periodic_t")) == (1 if command == "cat" else 2)
    assert len(read("e.cgns").all("Periodic_t")) == 2 and reference_errors("e.cgns") == []
    sh("cgns-merge e.cgns > f.cgns")
    assert patch_sizes("f.cgns") == {"unassigned": 32}
