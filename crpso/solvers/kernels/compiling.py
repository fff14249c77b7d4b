"""How kernels are compiled: cached, free of the interpreter lock, and without reference counting."""

import hashlib
import logging
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numba.core.caching import UserProvidedCacheLocator

from crpso.solvers.kernels.linking import LinkOnlyCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Casts inside kernels. An unsigned index needs no test for counting from the end; `signed` unifies branches' types.
unsigned = cast(Callable[[Any], int], np.uint32)
signed = cast(Callable[[Any], int], np.int64)


class SharedLocator(UserProvidedCacheLocator):
    """The folder is named after the sources, so every install of them shares it, wherever it lies."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return ""


@cache
def _cache_folder(package: Path) -> str | None:
    """For the kernels of one package. None if it cannot be written. The kernels are then compiled at every start."""
    # Numba notices a change to a kernel's own file only, not to those of the kernels that it calls.
    sources = b"".join(path.read_bytes() for path in [Path(__file__), *sorted(package.rglob("*.py"))])
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("crpso", appauthor=False)
    folder = Path(root, "kernels-" + hashlib.sha256(sources).hexdigest()[:12])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        logging.getLogger("crpso").warning(
            "Cannot write to %s (%s), so the search is compiled at every start. "
            "Set NUMBA_CACHE_DIR to a folder that can be written.", root, error.strerror,
        )  # fmt: skip
        return None
    return str(folder)


def _compile(function: Function, cached: bool = False, **options: object) -> Function:
    folders = Path(function.__code__.co_filename).parents
    folder = _cache_folder(next(folder for folder in folders if folder.name == "kernels"))
    options["cache"] = cached and bool(folder)
    config: Any = numba.config
    others = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = folder, f"{__name__}.SharedLocator"
    try:
        compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)  # type: ignore[call-overload]
        return cast(Function, compiled(function))
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = others


def kernel(function: Function) -> Function:
    """A kernel that Python calls. It allocates nothing: counting references would cost more than the search."""
    return _compile(function, _nrt=False, cached=True)


def allocating_kernel(function: Function) -> Function:
    """A kernel that Python calls, and that may make arrays."""
    return _compile(function, _nrt=True, cached=True)


def inner(function: Function) -> Function:
    """A kernel that only other kernels call."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, pipeline_class=LinkOnlyCompiler)


def inlined(function: Function) -> Function:
    """An inner kernel so hot or so small that passing its tuples of arrays would cost more than its work."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, pipeline_class=LinkOnlyCompiler, forceinline=True)
