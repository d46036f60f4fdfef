"""cgns-merge."""

import itertools

import numpy as np
import pytest
from judges import reference_errors
from meshes import *


@pytest.mark.parametrize("seed", range(4))
def test_merging_cut_blocks_gives_their_bcs_and_joins_back(sh, seed):
    def outline(path):
        (zone,) = zones(path)
        owners = zone.all("BC_t") + zone.all("GridConnectivity1to1_t")
        return sorted((o.label, np.sort(o["PointRange"].data, 0).tolist()) for o in owners)

    def with_data(name, first, last):
        i, j, k = (np.arange(a, b + 1) for a, b in zip(first, last))
        values = (i + 10 * j[:, None] + 100 * k[:, None, None]).ravel().astype(float)
        data = Node("DirichletData", "BCData_t", None, array("F", values))
        data_set = Node("Set", "BCDataSet_t", "BCWall", data)
        return Node(name, "BC_t", "BCWall", point_range(first, last), data_set)

    bcs = [with_data("floor", [1, 1, 1], [9, 7, 1]), with_data("door", [3, 7, 2], [8, 7, 5])]
    write("a.cgns", base(block("Zone", lattice(9, 7, 6), Node("ZoneBC", "ZoneBC_t", None, *bcs))))
    random = np.random.default_rng(seed)
    cuts = " ".join(f"--at Zone:{axis}={random.integers(2, 6)}" for axis in "ijk")
    sh(
        "cgns-connect --periodic translate:8,0,0 a.cgns > b.cgns;"
        f"cgns-split {cuts} b.cgns | cgns-merge --structured > c.cgns; cgns-check c.cgns"
    )
    assert outline("c.cgns") == outline("b.cgns") and reference_errors("c.cgns") == []
    for bc in bcs:
        found = zones("c.cgns")[0][f"ZoneBC/{bc.name}/Set/DirichletData/F"]
        assert np.array_equal(found.data, bc["Set/DirichletData/F"].data)


def test_the_bcs_of_a_patch_that_stay_apart_share_a_family(sh):
    def walled(name, x, first, last):
        bc = Node("wall", "BC_t", "BCWall", point_range(first, last))
        return block(name, lattice(2, 2, 2, origin=(x, 0, 0)), Node("ZoneBC", "ZoneBC_t", None, bc))

    write("a.cgns", base(walled("A", 0, [1, 1, 1], [2, 2, 1]), walled("B", 1, [1, 1, 2], [2, 2, 2])))
    sh("cgns-merge --structured a.cgns > b.cgns")
    assert [bc["FamilyName"].text for bc in read("b.cgns").all("BC_t")] == ["wall", "wall"]
    assert read("b.cgns")["Base/wall/FamilyBC"].text == "BCWall"
    assert reference_errors("b.cgns") == []


@pytest.mark.parametrize("rank", [2, 3])
def test_polygons_and_polyhedra_collapse_on_an_axis(sh, rank):
    radius, turn, *rest = lattice(*[3, 7, 3][:rank])
    axes = [radius * np.cos(turn * np.pi / 3), radius * np.sin(turn * np.pi / 3), *rest]
    write("a.cgns", base(block("Zone", axes), dimensions=(rank, rank)))
    sh("cgns-elements --to polyhedral a.cgns | cgns-merge | cgns-boundary > b.cgns")
    sh("cgns-check --strict b.cgns; cgns-merge a.cgns | cgns-boundary | cgns-diff --mesh b.cgns -")
    (zone,) = zones("b.cgns")
    assert len(points(zone)) == 13 * (3 if rank == 3 else 1)
    assert patch_sizes("b.cgns") == {"unassigned": 36 if rank == 3 else 6}
    assert all(len(set(row)) == len(row) for _, row in elements(zone).values())


@pytest.mark.parametrize("start", [-2, 2])
def test_blocks_of_both_hands_make_a_right_handed_one(sh, start):
    left, right = np.flip(lattice(3, 2, 2), 2), lattice(3, 2, 2, origin=(start, 0, 0))
    parts = [block("A", left), block("B", right)]
    write("a.cgns", base(*(with_field(part, lambda x, y, z: x + 10 * y) for part in parts)))
    sh("cgns-merge --structured a.cgns > b.cgns; cgns-check b.cgns")
    (zone,) = zones("b.cgns")
    assert np.allclose(zone["Vertex/F"].data.ravel(), points(zone) @ [1, 10, 0])
    ni, nj, _ = zone.data[0]
    assert np.linalg.det(points(zone)[[1, ni, ni * nj]] - points(zone)[0]) > 0


def test_the_slivers_of_a_cut_cell_mesh_stay(sh):
    xyz = [(1, 1, 1), (2, 1, 1), (1, 2, 1), (1, 1, 2), (1, 1, 2)]
    faces = section("faces", NGON_N, 1, [(1, 3, 2), (1, 2, 4, 5), (2, 3, 4), (3, 1, 5), (3, 5, 4)])
    cells = section("cells", NFACE_N, 6, [(1, 2, 3, 4, 5)])
    write("a.cgns", base(unstructured("Zone", xyz, 1, faces, cells)))
    sh("cgns-merge a.cgns > b.cgns")
    assert elements(zones("b.cgns")[0]) == elements(zones("a.cgns")[0])


@pytest.mark.parametrize("command", ["cgns-merge", "cgns-connect | cgns-merge"])
def test_faces_with_one_bounding_box_find_their_partners(sh, command):
    tetrahedra = []
    for order in itertools.permutations(np.eye(3)):
        corners = np.cumsum([np.zeros(3), *order], 0)
        row = (1, 2, 3, 4) if np.linalg.det(order) > 0 else (1, 3, 2, 4)
        cells = section("cells", TETRA_4, 1, [row])
        tetrahedra.append(unstructured(f"Z{len(tetrahedra)}", corners, 1, cells))
    write("a.cgns", base(*tetrahedra))
    sh("cgns-connect a.cgns | cgns-boundary > b.cgns")
    assert len(read("b.cgns").all("GridConnectivity_t")) == 12
    sh(f"cat a.cgns | {command} | cgns-split --parts 6 --interface faces | cgns-merge > c.cgns")
    assert len(points(zones("c.cgns")[0])) == 8


def test_a_thin_wall_stays_unless_named(sh):
    write(
        "a.cgns", base(hexahedra(2, 3, 3, name="A"), hexahedra(2, 3, 3, name="B", origin=(1, 0, 0)))
    )
    sh(
        "cgns-boundary a.cgns --patch plate=x=1 > b.cgns; cgns-merge b.cgns > c.cgns; cgns-merge --weld plate b.cgns > d.cgns"
    )
    assert patch_sizes("c.cgns")["plate"] == 8 and "plate" not in patch_sizes("d.cgns")
    sh("cgns-split --by component c.cgns > e.cgns")
    assert cell_counts("e.cgns") == [4, 4]


def test_a_field_that_one_zone_lacks_stays_on_its_part(sh):
    write(
        "a.cgns",
        base(
            block("A", lattice(2, 2, 2)),
            with_field(
                block("B", lattice(3, 2, 2, origin=(1, 0, 0))), lambda x, y, z: x, "CellCenter"
            ),
        ),
    )
    sh("cgns-merge a.cgns > b.cgns")
    part = zones("b.cgns")[0]["CellCenter"]
    assert members(part) == [2, 3] and part["F"].data.tolist() == [1.5, 2.5]
    assert reference_errors("b.cgns") == []


def test_gathering_resolves_names_and_refuses_other_dimensions(sh):
    blocks(sh)
    sh(
        "cgns-transform --translate 20,0,0 in.cgns > b.cgns; cgns-merge --keep-zones in.cgns b.cgns > c.cgns; cgns-check --strict c.cgns"
    )
    assert len({zone.name for zone in zones("c.cgns")}) == 6
    write("flat.cgns", base(block("Zone", lattice(2, 2)), dimensions=(2, 2)))
    assert "dimension" in sh.fails("cgns-merge in.cgns flat.cgns -o x")


def test_a_donor_in_another_base_is_found_by_its_name(sh):
    write(
        "a.cgns", base(hexahedra(2, 2, 2, name="A"), hexahedra(2, 2, 2, name="B", origin=(1, 0, 0)))
    )
    sh("cgns-connect a.cgns > b.cgns")
    first, second = zones("b.cgns")
    write("c.cgns", base(first), Node("Other", "CGNSBase_t", [3, 3], second))
    sh("cgns-merge c.cgns | cgns-check")


def test_a_mismatched_join_with_private_donor_data_stays(sh):
    join = Node(
        "patched",
        "GridConnectivity_t",
        "B",
        Node("GridConnectivityType", "GridConnectivityType_t", "Abutting"),
        point_list([2, 4, 6, 8]),
        Node("PointRangeDonor", "UserDefinedData_t", None, point_list([1, 1, 1])),
    )
    first = hexahedra(2, 2, 2, name="A")
    first.children.append(Node("ZoneGridConnectivity", "ZoneGridConnectivity_t", None, join))
    write("a.cgns", base(first, hexahedra(2, 2, 2, name="B", origin=(1, 0.5, 0))))
    assert "patched" in sh.warns("cgns-merge a.cgns -o b.cgns")
    assert len(members(zones("b.cgns")[0]["ZoneGridConnectivity/patched"])) == 4
