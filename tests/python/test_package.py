import ast
import graphlib
import tomllib
from importlib.util import resolve_name
from pathlib import Path

import grossone


def test_the_wheel_has_the_librarys_version():
    project = Path(__file__).parents[2] / "host/python/pyproject.toml"
    assert tomllib.loads(project.read_text())["project"]["version"] == grossone.__version__


def test_the_package_is_typed():
    folder = Path(grossone.__file__).parent
    assert (folder / "py.typed").exists()
    assert "class InputError(ValueError)" in (folder / "_core.pyi").read_text()


def imports_by_module() -> dict[str, set[str]]:
    """Among the package's own modules. An import inside a function counts too."""
    folder = Path(grossone.__file__).parent
    files = {
        ".".join(file.relative_to(folder.parent).with_suffix("").parts): file
        for file in [*folder.glob("*.py"), *folder.glob("_*/*.py")]
    }
    imports: dict[str, set[str]] = {}
    for module, file in files.items():
        named = set()
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import):
                named.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
                named.update([source], (f"{source}.{alias.name}" for alias in node.names))
        imports[module] = named & files.keys()
    return imports


def test_the_modules_import_one_another_without_a_circle():
    order = list(graphlib.TopologicalSorter(imports_by_module()).static_order())
    assert order.index("grossone._tracing.tape") < order.index("grossone._solving.solve")


def test_tracing_and_numbers_import_from_no_other_folder():
    imports = imports_by_module()
    for folder in ("grossone._tracing.", "grossone._numbers."):
        imported = {name for module, names in imports.items() if module.startswith(folder) for name in names}
        assert imported and all(name.startswith(folder) for name in imported)
