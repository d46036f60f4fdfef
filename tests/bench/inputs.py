"""Makes the benchmark's inputs in the current folder."""

import itertools
import subprocess
from pathlib import Path

import h5py
import numpy as np


def shell(script):
    subprocess.run(["bash", "-ec", script], check=True)


def make_tets(scale):
    """A box minus a sphere: about 4 million elements for each unit of scale."""
    Path("tets.geo").write_text(
        f"""SetFactory("OpenCASCADE");
        Box(1) = {{0, 0, 0, 2, 1, 1}}; Sphere(2) = {{0.7, 0.5, 0.5, 0.2}};
        BooleanDifference(3) = {{ Volume{{1}}; Delete; }}{{ Volume{{2}}; Delete; }};
        Physical Volume("fluid") = 3; Physical Surface("inlet") = 1; Physical Surface("outlet") = 6;
        Physical Surface("walls") = {{2:5}}; Physical Surface("sphere") = 7;
        Mesh.MeshSizeMin = {0.0125 / scale ** (1 / 3)}; Mesh.MeshSizeMax = Mesh.MeshSizeMin;\n"""
    )
    shell(
        """gmsh -v 1 -3 -algo hxt tets.geo -o tets.msh
        cgns-convert tets.msh tets.cgns
        cgns-to-gmsh --binary tets.cgns -o binary.msh
        cgns-elements --to mixed tets.cgns -o mixed.cgns
        for name in tets.su2 tets.ugrid tets.lb8.ugrid; do cgns-convert -q tets.cgns $name; done
        cgns-to-foam tets.cgns -o case
        cp tets.cgns bare.cgns"""
    )

    with h5py.File("bare.cgns", "r+") as file:
        for name in ("ZoneBC", "inlet", "outlet", "walls", "sphere"):
            del file["Base/Zone"][name]


def write_plot3d(path, counts, size):
    """Warped blocks of `size` cubed points that abut, as plain binary."""
    with open(path, "wb") as file:
        np.array([np.prod(counts)] + [size] * 3 * np.prod(counts), np.int32).tofile(file)
        for corner in itertools.product(*map(range, counts)):
            z, y, x = (np.indices([size] * 3).T + np.array(corner[::-1]) * (size - 1)).T / (
                size - 1
            )
            np.array(
                [
                    x + 0.05 * np.sin(3 * y + z),
                    y + 0.05 * np.sin(3 * z + x),
                    z + 0.05 * np.sin(3 * x + y),
                ]
            ).tofile(file)


def make_blocks(scale):
    size = round(100 * scale ** (1 / 3)) + 1
    write_plot3d("blocks.xyz", (2, 2, 2), size)
    values = np.memmap("blocks.xyz", np.float64, "r", offset=100)
    with open("blocks.fmt", "w") as file:
        file.write("8\n" + f"{size} {size} {size}\n" * 8)
        for start in range(0, len(values), 1 << 20):
            part = values[start : start + (1 << 20)].tolist()
            file.write((" %22.15E %22.15E %22.15E %22.15E\n" * (len(part) // 4)) % tuple(part))
    shell("cgns-convert blocks.xyz blocks.cgns; cgns-convert blocks.cgns blocks.adf")


def make_many_blocks(zones):
    write_plot3d("many.xyz", (10, 10, zones // 100), 6)
    shell(
        f"""cgns-convert many.xyz many.cgns; cgns-merge many.cgns -o one.cgns
        cgns-merge --structured many.cgns -o block.cgns
        cgns-split --method hilbert --parts {zones} one.cgns -o parts.cgns"""
    )


def make_patches(count):
    """A plate of two layers, with a patch on every 5 by 5 faces of its underside."""
    shape = (51, count // 2 + 1, 3)
    with open("plate.xyz", "wb") as file:
        np.array([1, *shape], np.int32).tofile(file)
        np.indices(shape[::-1])[::-1].astype(float).tofile(file)
    with open("plate.nmf", "w") as file:
        print(1, file=file)
        print(1, *shape, file=file)
        for number in range(count):
            i, j = number % 10 * 5 + 1, number // 10 * 5 + 1
            print(f"p{number} 1 1", i, i + 5, j, j + 5, file=file)
    Path("each.rules").write_text(
        "".join(f"--rename p{n}=q{n}\n--bc-type p{n}=BCWall\n" for n in range(count))
    )
    shell(
        """cgns-from-plot3d plate.xyz --nmf plate.nmf | cgns-boundary -o plate.cgns
        cgns-merge plate.cgns -o patches.cgns; cgns-convert patches.cgns patches.msh
        cp patches.cgns gaps.cgns"""
    )

    with h5py.File("gaps.cgns", "r+") as file:
        zone = file["Base/Zone_1"]
        names = sorted(zone["ZoneBC"], key=lambda name: zone[name]["ElementRange/ data"][0])
        for number, name in enumerate(names, 1):
            zone[name]["ElementRange/ data"][...] += number
            zone["ZoneBC"][name]["PointList/ data"][...] += number


def make_tiny(_):
    write_plot3d("tiny.xyz", (1, 1, 10), 2)
    shell("cgns-merge tiny.xyz -o tiny.cgns")
