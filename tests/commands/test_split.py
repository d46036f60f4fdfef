"""cgns-split, and merging its parts again."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from judges import reference_errors
from meshes import *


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


def test_the_files_of_several_bases_come_back_as_those_bases(sh):
    bases = [Node(name, "CGNSBase_t", [3, 3], hexahedra(3, 2, 2)) for name in ("Coarse", "Fine")]
    write("a.cgns", *bases)
    sh("cgns-split --parts 2 a.cgns -o 'p{}.cgns'; cgns-merge p*.cgns > b.cgns")
    sh("cgns-diff --mesh a.cgns b.cgns")
    assert [part.name for part in read("b.cgns").all("CGNSBase_t")] == ["Coarse", "Fine"]
    assert read("b.cgns").all("Descriptor_t") == []


def test_a_file_for_each_zone_keeps_a_dangling_link(sh):
    write("a.cgns", base(hexahedra(2, 2, 2, name="A"), hexahedra(2, 2, 2, name="B", origin=5)))
    with h5py.File("a.cgns", "r+") as file:
        file["Base/State"] = h5py.ExternalLink("gone.cgns", "/Base/State")
    sh.warns("cgns-split --by zone a.cgns -o '{}.cgns'")
    assert "gone.cgns" in sh("cgns-info --tree B.cgns")


def test_graph_parts_are_even(sh):
    sh("cgns-mesh --size 0.12 $DATA/pipe.geo | cgns-split --parts 13 > a.cgns")
    assert max(cell_counts("a.cgns")) <= 1.05 * np.mean(cell_counts("a.cgns"))
    assert "cells" in sh.fails("cgns-split --parts 100000 $DATA/pipe.msh -o b.cgns")


def test_a_zones_name_cannot_steer_a_path(sh):
    write(
        "a.cgns", base(hexahedra(2, 2, 2, name="..\\x"), hexahedra(2, 2, 2, name="...", origin=5))
    )
    sh("mkdir out; cgns-split --by zone a.cgns -o 'out/{}'")
    assert len(list(Path("out").iterdir())) == 2 and len(list(Path().iterdir())) == 2
