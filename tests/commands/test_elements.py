"""cgns-elements and cgns-boundary, with the standard's own examples."""

import collections
import random
from pathlib import Path

import numpy as np
import pytest
from judges import reference_errors
from meshes import *


def from_least(row):
    start = row.index(min(row))
    return row[start:] + row[:start]


def test_the_faces_of_the_27_node_cube(sh):
    write("cube.cgns", base(hexahedra(3, 3, 3)))
    sh("cgns-boundary --parents cube.cgns -o out.cgns")
    zone = zones("out.cgns")[0]
    faces = elements(zone)
    assert sorted(faces) == list(range(1, 33))
    assert [from_least(faces[n][1]) for n in (9, 12, 13, 17, 21, 25, 32)] == [
        [1, 10, 13, 4],
        [13, 22, 25, 16],
        [3, 6, 15, 12],
        [1, 2, 11, 10],
        [7, 16, 17, 8],
        [1, 4, 5, 2],
        [23, 24, 27, 26],
    ]
    assert zone["unassigned/ParentElements"].data[0].tolist() == [
        1,
        3,
        5,
        7,
        2,
        4,
        6,
        8,
        1,
        2,
        5,
        6,
        3,
        4,
        7,
        8,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
    ]
    assert zone["unassigned/ParentElementsPosition"].data[0].tolist() == list(
        np.repeat([5, 3, 2, 4, 1, 6], 4)
    )


def test_three_tetrahedra_as_polyhedra_and_back(sh):
    write("in.cgns", base(three_tetrahedra()))
    sh(
        "cgns-elements --to polyhedral in.cgns -o out.cgns; cgns-elements out.cgns | cgns-diff --mesh - in.cgns"
    )
    assert [row for _, row in dict(sorted(elements(zones("out.cgns")[0]).items())).values()] == [
        [1, 3, 2],
        [1, 2, 4],
        [2, 3, 4],
        [3, 1, 4],
        [2, 3, 5],
        [2, 5, 6],
        [5, 3, 6],
        [3, 2, 6],
        [2, 6, 4],
        [6, 3, 4],
        [1, 2, 3, 4],
        [5, 6, 7, 8],
        [-8, 9, 10, -3],
    ]


def test_polyhedra_from_parents_alone(sh):
    write("in.cgns", base(hexahedra(3, 3, 2)))
    sh("cgns-elements --to polyhedral --parents in.cgns -o poly.cgns")
    tree = read("poly.cgns")["Base"]
    tree["Zone"].children = [
        n for n in tree["Zone"].children if n.label != "Elements_t" or n.data[0] != NFACE_N
    ]
    write("parents.cgns", tree)
    sh("cgns-elements parents.cgns | cgns-diff --mesh - in.cgns")


def test_15_tetrahedra_and_10_hexahedra(sh):
    zone = hexahedra(11, 2, 2)
    cubes = [row for _, row in elements(zone).values()]
    zone.remove("cells")
    zone.data[1] = 25
    zone.children += [
        section("TetraElements", TETRA_4, 1, [(1, 2, 12, 23 + n % 11) for n in range(15)]),
        section("HexaElements", HEXA_8, 16, cubes),
    ]
    write("in.cgns", base(zone))
    sh("cgns-elements --to mixed in.cgns -o mixed.cgns; cgns-elements mixed.cgns -o back.cgns")
    (mixed,) = zones("mixed.cgns")[0].all("Elements_t")
    assert mixed["ElementRange"].data.tolist() == [1, 25]
    assert mixed["ElementConnectivity"].data.size == 165
    back = zones("back.cgns")[0]
    assert [part.name for part in back.all("Elements_t")] == ["TetraElements", "HexaElements"]
    assert elements(back) == elements(zone)


def test_the_grid_of_the_users_guide(sh):
    write("in.cgns", base(block("Zone", lattice(21, 17, 9))))
    sh(
        "cgns-elements in.cgns | cgns-boundary --patch in=xmin --patch out=xmax --patch walls=rest > a.cgns"
    )
    sh(
        "cgns-boundary in.cgns --patch in=imin --patch out=imax --patch walls=rest | cgns-elements > b.cgns"
    )
    for path in ("a.cgns", "b.cgns"):
        assert [
            part["ElementRange"].data.tolist() for part in zones(path)[0].all("Elements_t")
        ] == [[1, 2560], [2561, 2688], [2689, 2816], [2817, 3776]]
        assert reference_errors(path) == []


def test_a_left_handed_block_gives_positive_cells(sh):
    write("in.cgns", base(block("Zone", lattice(3, 3, 3)[:, ::-1])))
    assert sh("cgns-boundary in.cgns | cgns-elements | cgns-check --strict") == ""


@pytest.mark.parametrize("layout", ["cat", "cgns-elements", "cgns-elements --to polyhedral"])
@pytest.mark.parametrize(
    "selector, count",
    [
        ("xmin", 6),
        ("zmax", 12),
        ("y=3", 8),
        ("box:-1,-1,-1,9,9,0.1", 12),
        ("normal:1,0,0", 6),
        ("normal:1,1,0:50", 14),
        ("rest", 52),
    ],
)
def test_selectors(sh, layout, selector, count):
    write("in.cgns", base(block("Zone", lattice(5, 4, 3))))
    sh(
        f"{layout} < in.cgns | cgns-boundary --patch p={selector} > a.cgns; cgns-check --strict a.cgns"
    )
    sh(f"cgns-boundary a.cgns --patch p={selector} | cmp - a.cgns; cgns-elements a.cgns > b.cgns")
    assert patch_sizes("b.cgns")["p"] == count
    assert sum(patch_sizes("b.cgns").values()) == 52


def test_feature_angle_rules_types_and_names(sh):
    write("in.cgns", base(hexahedra(3, 3, 3)))
    Path("rules").write_text(
        "# sides\n--patch floor=zmin\n\nangle 40\nbc-type fl*=wall\nrename floor=the ground"
    )
    sh("cgns-boundary --rules rules in.cgns -o out.cgns")
    assert list(patch_sizes("out.cgns").values()) == [4] * 6
    assert read("out.cgns")["Base/the ground/FamilyBC"].text == "BCWall"
    assert "BCFarfield" in sh.fails("cgns-boundary in.cgns --bc-type '*=BCFarfeld' -o x", 2)
    assert "x=9" in sh.fails("cgns-boundary in.cgns --patch p=x=9 -o x")


def test_faces_have_the_order_of_their_cells(sh):
    sh("cgns-mesh -q --order 3 --size 0.6 $DATA/pipe.geo -o in.cgns")
    tree = read("in.cgns")["Base"]
    tree["Zone"].children = [
        n for n in tree["Zone"].children if n.name in ("ZoneType", "GridCoordinates", "fluid")
    ]
    write("bare.cgns", tree)
    sh("cgns-boundary bare.cgns -o out.cgns; cgns-elements --linear out.cgns | cgns-check")

    def faces(path):
        return sorted(sorted(row) for _, row in elements(zones(path)[0]).values() if len(row) == 10)

    assert faces("out.cgns") == faces("in.cgns") != []


def test_bad_meshes_are_named(sh):
    zone = three_tetrahedra()
    zone["cells/ElementConnectivity"].data[5] = 99
    write("range.cgns", base(zone))
    assert "/Base/Zone/cells" in (message := sh.fails("cgns-boundary range.cgns -o x"))
    assert "element 2" in message
    zone["cells/ElementConnectivity"].data[4:8] = 2, 3, 4, 5
    write("three.cgns", base(zone))
    assert "three" in sh.fails("cgns-boundary three.cgns -o x").replace("three.cgns", "")


@pytest.mark.parametrize("seed", range(12))
def test_renames_take_effect_one_after_another(sh, seed):
    """Chains, swaps, and several patches into one."""
    chance = random.Random(seed)
    write("in.cgns", base(hexahedra(3, 4, 6)))
    sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]
    sh("cgns-boundary in.cgns -o a.cgns " + " ".join(f"--patch {side}={side}" for side in sides))
    expected, rules = patch_sizes("a.cgns"), []
    for _ in range(7):
        old = chance.choice(sorted(expected))
        new = chance.choice([*sides, "wall", "wall", "far", "inlet"])
        size = expected.pop(old)
        expected[new] = expected.get(new, 0) + size
        rules.append(f"--rename {old}={new}")
    sh(f"cgns-boundary a.cgns {' '.join(rules)} -o b.cgns; cgns-check b.cgns")
    found = collections.Counter()
    for bc in zones("b.cgns")[0]["ZoneBC"].all("BC_t"):
        found[bc["FamilyName"].text] += bc["PointList"].data.size
    assert found == expected
    assert {family.name for family in read("b.cgns")["Base"].all("Family_t")} == set(expected)
    assert reference_errors("b.cgns") == []
