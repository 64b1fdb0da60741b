"""Imports run one way, and every library that is imported is declared."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
LAYERS = [
    *("version", "errors", "files", "text", "catalog", "geometry", "design", "templates"),
    *("loader", "rating", "checks", "kernel", "output", "products", "api", "batching", "cli"),
]
DISTRIBUTIONS = {"OCP": "cadquery-ocp", "PIL": "pillow"}


def imports():
    """(file, its layer, a module that it imports), wherever in the file the import stands."""
    for file in (*ROOT.glob("crbgeom/**/*.py"), *ROOT.glob("templates/*.py")):
        layer = Path(file.relative_to(ROOT).as_posix().removeprefix("crbgeom/")).parts[0]
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, layer.removesuffix(".py"), name.name) for name in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield file, layer.removesuffix(".py"), node.module


def test_no_layer_imports_a_later_one():
    for file, layer, module in imports():
        if module.startswith("crbgeom.") and not layer.startswith("__"):
            imported = module.split(".")[1]
            assert LAYERS.index(imported) <= LAYERS.index(layer), f"{file} imports {module}"
            assert imported != "templates" or layer == "templates", f"{file} bypasses the loader"


def test_nothing_before_the_kernel_imports_it():
    for file, layer, module in imports():
        if module.split(".")[0] in ("OCP", "cadquery"):
            assert LAYERS.index(layer) >= LAYERS.index("kernel"), file


def test_every_library_and_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    declared = {re.match(r"[\w-]+", line)[0] for line in project["project"]["dependencies"]}
    used = {module.split(".")[0] for _, _, module in imports()}
    libraries = used - sys.stdlib_module_names - {"crbgeom"}
    assert {DISTRIBUTIONS.get(name, name.replace("_", "-")) for name in libraries} <= declared
    packages = {
        ".".join(file.parent.relative_to(ROOT).parts) for file in ROOT.glob("crbgeom/**/*.py")
    }
    assert packages <= set(project["tool"]["setuptools"]["packages"])
