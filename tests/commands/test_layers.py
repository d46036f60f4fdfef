"""Dependencies point one way, as docs/architecture.md has it."""

import re

import pytest
from conftest import ROOT

LAYERS = "lib/tree lib/io lib/store lib/sids lib/mesh lib/report converters cli".split()


def included(path):
    return re.findall(r'^#include [<"](.*)[>"]', path.read_text(), re.MULTILINE)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_includes_only_those_below_it(layer):
    above = tuple(f"cgnskit/{name.split('/')[-1]}/" for name in LAYERS[LAYERS.index(layer) + 1 :])
    files = list((ROOT / layer).rglob("*.?pp"))
    assert files
    for path in files:
        if layer != "converters" or not path.name.startswith(("cgns_", "command_")):
            assert not [name for name in included(path) if name.startswith(above)], path


@pytest.mark.parametrize(
    "header, home", [("hdf5.h", "lib/store/hdf5/"), ("gmsh.h", "converters/gmsh/cgns_mesh.cpp")]
)
def test_a_confined_library_stays_in_its_place(header, home):
    sources = [path for layer in [*LAYERS, "tools"] for path in (ROOT / layer).rglob("*.?pp")]
    users = [str(path.relative_to(ROOT)) for path in sources if header in included(path)]
    assert users and all(user.startswith(home) for user in users)
