"""Compiles an inner kernel only as far as is needed to link it into another.

Numba would optimise each one, with all that it calls, and make machine code that nothing ever runs. That took over half
of a first start. Should Numba rename the two methods below, they go uncalled, and compiling is merely slow again.
"""

from typing import Any

from llvmlite import binding, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """The kernel that it is linked into is optimised as a whole."""

    def _finalize_final_module(self) -> None:
        """Numba writes to each function's environment variable, so those alone go to the engine."""
        variables = ir.Module()
        for variable in self._final_module.global_variables:
            if "NumbaEnv" in variable.name:
                pointer = ir.GlobalVariable(variables, ir.IntType(8).as_pointer(), variable.name)
                pointer.linkage, pointer.initializer = "common", pointer.value_type(None)
        whole, self._final_module = self._final_module, binding.parse_assembly(str(variables))
        super()._finalize_final_module()
        self._variables, self._final_module = self._final_module, whole


class LinkOnlyCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)
