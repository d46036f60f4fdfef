"""A small file for each kind of fault that the fuzz targets have found."""

import numpy as np
import pytest
from meshes import *


@pytest.mark.parametrize("has_grid", [True, False])
def test_a_vertex_count_that_no_data_bears_out(sh, has_grid):
    zone = three_tetrahedra()
    zone.data = np.array([[1 << 40], [3], [0]])
    if not has_grid:
        zone.remove("GridCoordinates")
    write("a.cgns", base(zone))
    for job in ("cgns-elements --to polyhedral", "cgns-split --parts 2", "cgns-merge"):
        assert "1,099,511,627,776" in sh.fails(f"{job} a.cgns -o b.cgns")


def test_a_negative_count_of_ugrid_edges(sh):
    with open("a.lb8l.ugrid", "wb") as file:
        np.array([3, 1, 0, 0, 0, 0, 0]).tofile(file)
        np.array([0.0, 0, 0, 1, 0, 0, 0, 1, 0]).tofile(file)
        np.array([1, 2, 3, 1, -(1 << 62), 0]).tofile(file)
    assert "optional data" in sh.warns("cgns-from-ugrid a.lb8l.ugrid -o a.cgns")


def test_a_range_with_the_label_of_a_list(sh):
    sh("cgns-boundary $DATA/duct.xyz -o a.cgns")
    tree = read("a.cgns")["Base"]
    for node in tree.all("IndexRange_t"):
        node.label = "IndexArray_t"
    write("b.cgns", tree)
    sh("cgns-info b.cgns")
    assert "must be an IndexRange_t" in sh.fails("cgns-merge b.cgns -o c.cgns")


def test_coordinates_on_only_some_vertices(sh):
    zone = three_tetrahedra()
    grid = zone["GridCoordinates"]
    grid.label = "DiscreteData_t"
    grid.children = [array(axis.name, axis.data[:2]) for axis in grid.children]
    grid.children.append(point_list([1, 2]))
    write("a.cgns", base(zone))
    assert "each vertex" in sh.fails("cgns-elements --orient a.cgns -o b.cgns")


def test_offsets_beyond_the_connectivity_in_a_downgrade(sh):
    zone = three_tetrahedra()
    zone.children.append(section("more", MIXED, 4, [(TRI_3, 1, 3, 2), (TRI_3, 1, 2, 4)]))
    zone["more/ElementStartOffset"].data[:] = [1 << 29, (1 << 29) + 4, (1 << 29) + 8]
    write("a.cgns", base(zone))
    assert "ElementStartOffset" in sh.fails("cgns-convert --cgns-version 3.0 a.cgns b.cgns")
