"""What the benchmark runs. Each command writes to `out`, and each peer to `peer`."""

import sys
from pathlib import Path
from typing import NamedTuple


class Job(NamedTuple):
    name: str
    command: str
    same_as: str = ""  # a file with the mesh that `out` must have
    peer: str = ""
    speed_up: float = 0  # to reach
    memory_share: float = 0  # of the peer's, to stay within


LIBRARY = f"{sys.executable} -B {Path(__file__).resolve().parent / 'peers.py'}"
GMSH = "gmsh -v 1 -0 binary.msh"

# fmt: off
TETS = [
    Job("text MSH to CGNS", "cgns-from-gmsh tets.msh -o out", "tets.cgns",
        f"{LIBRARY} gmsh_read tets.msh", 10, 1 / 2),
    Job("binary MSH to CGNS", "cgns-from-gmsh binary.msh -o out", "tets.cgns",
        f"{LIBRARY} gmsh_read binary.msh", 4, 1 / 2),
    Job("CGNS to text MSH", "cgns-to-gmsh tets.cgns -o out", "tets.cgns",
        f"{GMSH} -o peer.msh", 8),
    Job("cgns-boundary", "cgns-boundary bare.cgns -o out", "",
        "cgns_to_aflr3 bare.cgns peer.lb8.ugrid", 6),
    Job("separate to MIXED", "cgns-elements --to mixed tets.cgns -o out", "tets.cgns",
        "cp mixed.cgns peer", 1 / 4),
    Job("MIXED to separate", "cgns-elements mixed.cgns -o out", "tets.cgns",
        "cp mixed.cgns peer", 1 / 4),
    Job("split by graph", "cgns-split --parts 8 tets.cgns -o out", "tets.cgns",
        f"{GMSH} -part 8 -o peer.msh", 4),
    Job("split by hilbert", "cgns-split --parts 8 --method hilbert tets.cgns -o out", "tets.cgns",
        f"{GMSH} -part 8 -o peer.msh", 25),
    Job("cgns-check", "cgns-check --strict tets.cgns", "",
        "cgnscheck tets.cgns", 15, 1 / 3),
    Job("SU2 to CGNS", "cgns-from-su2 tets.su2 -o out", "tets.cgns",
        f"{LIBRARY} meshio_read tets.su2", 5),
    Job("CGNS to SU2", "cgns-to-su2 tets.cgns -o out", "tets.cgns",
        f"{GMSH} -o peer.su2", 5),
    Job("text UGRID to CGNS", "cgns-from-ugrid tets.ugrid -o out", "tets.cgns",
        f"{LIBRARY} meshio_read tets.ugrid", 5),
    Job("CGNS to text UGRID", "cgns-to-ugrid tets.cgns -o out", "tets.cgns",
        f"{LIBRARY} meshio_convert tets.lb8.ugrid peer.ugrid", 5),
    Job("binary UGRID to CGNS", "cgns-from-ugrid tets.lb8.ugrid -o out", "tets.cgns",
        f"{LIBRARY} meshio_read tets.lb8.ugrid", 1),
    Job("CGNS to binary UGRID", "cgns-to-ugrid --form lb8 tets.cgns -o out", "tets.cgns",
        f"{LIBRARY} meshio_convert tets.lb8.ugrid peer.lb8.ugrid", 1),
    Job("CGNS to VTU", "cgns-to-vtk tets.cgns -o out", "",
        f"{GMSH} -bin -o peer.vtk", 1),
    Job("CGNS to OpenFOAM", "cgns-to-foam tets.cgns -o out", "tets.cgns"),
    Job("OpenFOAM to CGNS", "cgns-from-foam case -o out", "tets.cgns"),
]
BLOCKS = [
    Job("text Plot3D to CGNS", "cgns-from-plot3d blocks.fmt -o out", "blocks.cgns",
        "plot3d_to_cgns -f -d blocks.fmt peer.cgns", 8, 1 / 2),
    Job("binary Plot3D to CGNS", "cgns-from-plot3d blocks.xyz -o out", "blocks.cgns",
        "plot3d_to_cgns -d blocks.xyz peer.cgns", 2, 1 / 2),
    Job("CGNS to text Plot3D", "cgns-to-plot3d --encoding text blocks.cgns -o out", "blocks.cgns",
        "cgns_to_plot3d -f -d blocks.cgns peer.fmt", 4),
    Job("ADF to HDF5", "cgns-convert blocks.adf -o out", "blocks.cgns",
        "cgnsconvert -h blocks.adf peer.cgns", 1),
    Job("cgns-merge", "cgns-merge blocks.cgns -o out", "blocks.cgns",
        f"{LIBRARY} vtk_merge blocks.cgns", 5, 1 / 2),
]
TINY = [
    Job("start-up", "cgns-convert tiny.cgns -o out", "tiny.cgns", "cgnscheck tiny.cgns", 1 / 1.5),
]
ZONES = [
    Job("import and connect", "cgns-from-plot3d many.xyz -o out", "many.cgns"),
    Job("cgns-boundary", "cgns-boundary many.cgns -o out"),
    Job("cgns-check", "cgns-check many.cgns"),
    Job("cgns-merge", "cgns-merge many.cgns -o out", "many.cgns"),
    Job("split a block", "cgns-split --parts {size} block.cgns -o out", "many.cgns"),
    Job("split by hilbert", "cgns-split --method hilbert --parts {size} one.cgns -o out", "many.cgns"),
    Job("merge those parts", "cgns-merge parts.cgns -o out", "many.cgns"),
]
PATCHES = [
    Job("MSH to CGNS", "cgns-from-gmsh patches.msh -o out", "plate.cgns"),
    Job("CGNS to SU2", "cgns-to-su2 patches.cgns -o out", "plate.cgns"),
    Job("cgns-boundary", "cgns-boundary patches.cgns -o out", "plate.cgns"),
    Job("a name and type for each", "cgns-boundary patches.cgns --rules each.rules -o out"),
    Job("gaps in the numbering", "cgns-elements gaps.cgns -o out", "plate.cgns"),
    Job("cgns-check", "cgns-check --strict patches.cgns"),
    Job("cgns-merge", "cgns-merge plate.cgns -o out", "plate.cgns"),
]
# fmt: on
