"""Small meshes that several tests share."""

import numpy as np
from trees import *


def hexahedra(*sizes, origin=0, name="Zone"):
    """A box of unit cubes, as an unstructured zone with `sizes` vertices."""
    numbers = np.arange(1, np.prod(sizes) + 1).reshape(sizes[::-1])
    cells = [
        numbers[k : k + 2, j : j + 2, i : i + 2].ravel()[[0, 1, 3, 2, 4, 5, 7, 6]]
        for k, j, i in np.ndindex(*(size - 1 for size in sizes[::-1]))
    ]
    return unstructured(
        name,
        lattice(*sizes, origin=origin).T.reshape(-1, 3),
        len(cells),
        section("cells", HEXA_8, 1, cells),
    )


def three_tetrahedra():
    xyz = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 1, 1)]
    return unstructured(
        "Zone", xyz, 3, section("cells", TETRA_4, 1, [(1, 2, 3, 4), (2, 5, 3, 6), (2, 6, 3, 4)])
    )


def with_field(zone, function, where="Vertex", name="F"):
    """Adds a solution to a block."""
    axes = np.array([axis.data for axis in zone["GridCoordinates"].children])
    for axis in range(1, axes.ndim) if where == "CellCenter" else ():
        axes = (np.delete(axes, 0, axis) + np.delete(axes, -1, axis)) / 2
    if not zone.get(where):
        zone.children.append(Node(where, "FlowSolution_t", None, location(where)))
    zone[where].children.append(array(name, function(*axes)))
    return zone


def turned(axes, random):
    """The same block with its indices in another order that is still right-handed."""
    rank = axes.ndim - 1
    order, flips = random.permutation(rank), random.integers(0, 2, rank)
    flips[0] ^= (np.linalg.det(np.eye(rank)[order]) < 0) ^ (flips.sum() % 2 == 1)
    return np.flip(axes.transpose(0, *(order + 1)), tuple(np.flatnonzero(flips) + 1))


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
