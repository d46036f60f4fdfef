"""cgns-merge, cgns-split and cgns-extract."""

import itertools
import json
from pathlib import Path

import h5py
import numpy as np
import pytest
from judges import reference_errors
from meshes import *
from rich_mesh import field, rich_base


def blocks(sh, seed=0):
    """Three joined blocks in random orientations, with patches and fields, as in.cgns."""
    random = np.random.default_rng(seed)
    whole = lattice(9, 5, 5)
    parts = [
        block(f"B{n}", turned(p, random))
        for n, p in enumerate([whole[:, :5], whole[:, 4:, :3], whole[:, 4:, 2:]])
    ]
    for zone in parts:
        for where in ("Vertex", "CellCenter"):
            with_field(zone, lambda x, y, z: x + 10 * y + 100 * z, where)
    write("bare.cgns", base(*parts))
    sh(
        "cgns-connect bare.cgns | cgns-boundary --patch floor=zmin --patch inlet=xmin --patch far=rest > in.cgns"
    )


def cell_counts(path):
    return [int(np.prod(zone.data[1])) for zone in zones(path)]


@pytest.mark.parametrize("seed", range(16))
def test_split_then_merge_gives_the_same_mesh(sh, seed):
    random = np.random.default_rng(seed)
    blocks(sh, seed)
    layout = [
        "cat",
        "cgns-merge",
        "cgns-elements --to mixed",
        "cgns-merge | cgns-elements --to polyhedral",
    ][seed % 4]
    options = f"--parts {random.integers(3, 20)}"
    if seed % 4:
        options += f" --method {random.choice(['graph', 'hilbert'])} --interface {random.choice(['vertices', 'faces'])}"
    sh(
        f"cat in.cgns | {layout} > a.cgns; cgns-split {options} a.cgns > b.cgns; cgns-check --strict b.cgns"
    )
    sh(
        f"cgns-split -j 1 {options} a.cgns | cmp - b.cgns; cgns-merge b.cgns > c.cgns; cgns-check --strict c.cgns"
    )
    assert reference_errors("b.cgns") == reference_errors("c.cgns") == []
    (zone,) = zones("c.cgns")
    assert len(points(zone)) == 225 and patch_sizes("c.cgns") == {
        "floor": 32,
        "inlet": 16,
        "far": 112,
    }
    assert np.allclose(zone["Vertex/F"].data, points(zone) @ [1, 10, 100])
    centre = [
        c for n, c in sorted(centres(zone).items()) if elements(zone)[n][0] in (HEXA_8, NFACE_N)
    ]
    assert np.allclose(zone["CellCenter/F"].data, np.array(centre) @ [1, 10, 100])


@pytest.mark.parametrize("seed", range(4))
def test_blocks_stay_blocks(sh, seed):
    blocks(sh, seed)
    sh(
        "cgns-split --max-cells 9 in.cgns > a.cgns; cgns-split --at B0:i=3 --at B0:k=2 in.cgns > b.cgns"
    )
    assert max(cell_counts("a.cgns")) <= 9 and len(zones("b.cgns")) == 6
    sh("cgns-merge --structured b.cgns > c.cgns; cgns-extract --stride 2 in.cgns > d.cgns")
    assert cell_counts("c.cgns") == [128] and sum(cell_counts("d.cgns")) == 16
    for path in "abcd":
        sh(f"cgns-check --strict {path}.cgns")
        assert reference_errors(f"{path}.cgns") == []
    for path in "abc":
        sh(f"cgns-diff --mesh in.cgns {path}.cgns")
    assert "stride" in sh.fails("cgns-extract --stride 3 in.cgns -o x")


def test_many_small_blocks_keep_their_joins_and_lists(sh):
    zone = with_field(block("Zone", lattice(13, 9, 7)), lambda x, y, z: x + 20 * y + 400 * z)
    listed = np.array([(i, 1 + i % 9, 1 + i % 7) for i in range(1, 14)], np.int32)
    zone.children.append(
        Node(
            "Probes",
            "ZoneSubRegion_t",
            [3],
            Node("PointList", "IndexArray_t", listed),
            array("G", (listed - 1) @ [1.0, 20, 400]),
        )
    )
    write("a.cgns", base(zone))
    sh(
        "cgns-connect --periodic translate:12,0,0 a.cgns | cgns-boundary > b.cgns;"
        "cgns-split --parts 7 b.cgns | cgns-split --max-cells 5 > c.cgns; cgns-check --strict c.cgns;"
        "cgns-merge --structured c.cgns > d.cgns; cgns-diff --mesh b.cgns c.cgns; cgns-diff --mesh b.cgns d.cgns"
    )
    assert len(zones("c.cgns")) > 100 and len(zones("d.cgns")) < len(zones("c.cgns"))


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


@pytest.mark.parametrize("layout", ["separate", "polyhedral"])
@pytest.mark.parametrize("outward", [1, -1])
def test_an_inner_patch_on_a_cut_keeps_its_area_and_direction(sh, layout, outward):
    def screens(path):
        found = []
        for zone in zones(path):
            for number in [n for bc in zone.all("BC_t") for n in members(bc)]:
                a, b, c, _ = points(zone)[np.array(elements(zone)[number][1]) - 1]
                found.append(np.cross(b - a, c - b).tolist())
        return found

    zone = hexahedra(3, 2, 2)
    bc = Node("screen", "BC_t", "BCWall", location("FaceCenter"), point_list([3]))
    zone.children += [
        section("screen", QUAD_4, 3, [(2, 5, 11, 8)[::outward]]),
        Node("ZoneBC", "ZoneBC_t", None, bc),
    ]
    write("a.cgns", base(zone))
    sh(f"cgns-elements --to {layout} a.cgns > b.cgns; cgns-split --parts 2 b.cgns > c.cgns")
    sh("cgns-check c.cgns; cgns-merge c.cgns > d.cgns")
    assert len(screens("b.cgns")) == 1 and len(points(zones("d.cgns")[0])) == 12
    assert screens("c.cgns") == screens("d.cgns") == screens("b.cgns")


def test_the_cgns_library_opens_a_plane_mesh_that_is_joined_by_faces(sh):
    write("a.cgns", base(block("Zone", lattice(5, 3)), dimensions=(2, 2)))
    sh("cgns-boundary a.cgns | cgns-merge | cgns-split --parts 2 --interface faces > b.cgns")
    sh("cgns-extract --zone '*1' b.cgns > c.cgns; cgns-merge b.cgns | cgns-diff --mesh b.cgns -")
    for path in ("b.cgns", "c.cgns"):
        sh(f"cgns-check --strict {path}")
        assert reference_errors(path) == []


def test_a_part_that_only_touches_a_vertex_bc_has_none_of_its_faces(sh):
    zone = hexahedra(3, 2, 2)
    bc = Node("floor", "BC_t", "BCWall", point_list([1, 2, 4, 5]))
    zone.children.append(Node("ZoneBC", "ZoneBC_t", None, bc))
    write("a.cgns", base(zone))
    sh("cgns-split --parts 2 a.cgns | tee b.cgns | cgns-diff --mesh a.cgns -")
    assert patch_sizes("b.cgns") == {"floor": 6}
    sh("cgns-extract --patch floor b.cgns > c.cgns; cgns-check c.cgns")
    assert cell_counts("c.cgns") == [1]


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


def test_the_slivers_of_a_cut_cell_mesh_stay(sh):
    xyz = [(1, 1, 1), (2, 1, 1), (1, 2, 1), (1, 1, 2), (1, 1, 2)]
    faces = section("faces", NGON_N, 1, [(1, 3, 2), (1, 2, 4, 5), (2, 3, 4), (3, 1, 5), (3, 5, 4)])
    cells = section("cells", NFACE_N, 6, [(1, 2, 3, 4, 5)])
    write("a.cgns", base(unstructured("Zone", xyz, 1, faces, cells)))
    sh("cgns-merge a.cgns > b.cgns")
    assert elements(zones("b.cgns")[0]) == elements(zones("a.cgns")[0])


def test_the_files_of_several_bases_come_back_as_those_bases(sh):
    bases = [Node(name, "CGNSBase_t", [3, 3], hexahedra(3, 2, 2)) for name in ("Coarse", "Fine")]
    write("a.cgns", *bases)
    sh("cgns-split --parts 2 a.cgns -o 'p{}.cgns'; cgns-merge p*.cgns > b.cgns")
    sh("cgns-diff --mesh a.cgns b.cgns")
    assert [part.name for part in read("b.cgns").all("CGNSBase_t")] == ["Coarse", "Fine"]
    assert read("b.cgns").all("Descriptor_t") == []


def test_a_patchs_own_data_stays_on_its_share_of_a_surface(sh):
    write("a.cgns", rich_base())
    sh("cgns-extract --patch floor --patch top a.cgns > b.cgns")
    zone = zones("b.cgns")[0]
    data = zone["floor_DirichletData"]
    assert np.allclose(data["F"].data, field([centres(zone)[n] for n in members(data)]))
    assert len(members(data)) == 8 and reference_errors("b.cgns") == []


def test_a_file_for_each_zone_keeps_a_dangling_link(sh):
    write("a.cgns", base(hexahedra(2, 2, 2, name="A"), hexahedra(2, 2, 2, name="B", origin=5)))
    with h5py.File("a.cgns", "r+") as file:
        file["Base/State"] = h5py.ExternalLink("gone.cgns", "/Base/State")
    sh.warns("cgns-split --by zone a.cgns -o '{}.cgns'")
    assert "gone.cgns" in sh("cgns-info --tree B.cgns")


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


def test_graph_parts_are_even(sh):
    sh("cgns-mesh --size 0.12 $DATA/pipe.geo | cgns-split --parts 13 > a.cgns")
    assert max(cell_counts("a.cgns")) <= 1.05 * np.mean(cell_counts("a.cgns"))
    assert "cells" in sh.fails("cgns-split --parts 100000 $DATA/pipe.msh -o b.cgns")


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


def test_a_zones_name_cannot_steer_a_path(sh):
    write(
        "a.cgns", base(hexahedra(2, 2, 2, name="..\\x"), hexahedra(2, 2, 2, name="...", origin=5))
    )
    sh("mkdir out; cgns-split --by zone a.cgns -o 'out/{}'")
    assert len(list(Path("out").iterdir())) == 2 and len(list(Path().iterdir())) == 2


def test_a_join_of_one_face_becomes_a_patch_when_its_donor_goes(sh):
    write("a.cgns", base(hexahedra(3, 2, 2)))
    sh("cgns-boundary a.cgns | cgns-split --parts 2 --interface faces > b.cgns")
    sh("cgns-extract --zone '*1' b.cgns > c.cgns")
    assert patch_sizes("c.cgns") == {"unassigned": 5, "to_Zone_2": 1}


def test_extracting_leaves_nothing_dangling(sh):
    blocks(sh)
    for options, cells in (
        ("--zone B1", 32),
        ("--patch floor", 32),
        ("--drop FlowSolution_t", 128),
    ):
        sh(f"cgns-extract {options} in.cgns > a.cgns; cgns-check a.cgns")
        assert sum(cell_counts("a.cgns")) == cells and reference_errors("a.cgns") == []
    assert read("a.cgns").all("FlowSolution_t") == []
    sh(
        "cgns-merge in.cgns > one.cgns; cgns-extract --region B0 one.cgns > b.cgns; cgns-extract --patch inlet one.cgns > c.cgns"
    )
    assert cell_counts("b.cgns") == [64]
    surface = zones("c.cgns")[0]
    assert np.allclose(surface["Vertex/F"].data, points(surface) @ [1, 10, 100])
    assert "floor" in sh.fails("cgns-extract --patch flor in.cgns -o x")
    assert json.loads(sh("cgns-info --json c.cgns"))["bases"][0]["cell_dimension"] == 2
