"""Imports point one way, and only the dashboard knows Streamlit."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "crpso"
LAYERS = [
    {"errors"},
    {"model"},
    {"travel"},
    {"solvers", "readers", "geocoding"},
    {"views"},
    {"exports"},
    {"experiments", "store"},
    {"dashboard"},
    {"cli"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py")))
def test_a_layer_imports_only_those_below_it(layer):
    upward = [
        (path.name, ".".join(name))
        for path in (PACKAGE / layer).rglob("*.py")
        for name in imports(path)
        if (name[0] == "crpso" and name[1] != layer and HEIGHT.get(name[1], len(LAYERS)) >= HEIGHT[layer])
        or (name[0] == "streamlit" and HEIGHT[layer] < HEIGHT["dashboard"])
    ]
    assert upward == []
