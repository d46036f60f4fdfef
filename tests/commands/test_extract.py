"""cgns-extract."""

import json

import numpy as np
from judges import reference_errors
from meshes import *
from rich_mesh import field, rich_base


def test_a_patchs_own_data_stays_on_its_share_of_a_surface(sh):
    write("a.cgns", rich_base())
    sh("cgns-extract --patch floor --patch top a.cgns > b.cgns")
    zone = zones("b.cgns")[0]
    data = zone["floor_DirichletData"]
    assert np.allclose(data["F"].data, field([centres(zone)[n] for n in members(data)]))
    assert len(members(data)) == 8 and reference_errors("b.cgns") == []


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
