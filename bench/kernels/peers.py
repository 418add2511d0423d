"""Each peer turns a model into C++ that defines `void run(const double* in, double* out)`."""

import math
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import casadi
import symengine
import symforce
import sympy
import wrenfold
from models import Algebra, Model, Scalar, Vector
from wrenfold import code_generation, external_functions, sym, type_annotations

symforce.set_symbolic_api("symengine")
symforce.set_epsilon_to_zero()

import symforce.symbolic as sf  # noqa: E402  SymForce must be set up before these are imported.
from symforce.codegen.backends.cpp.cpp_config import CppConfig  # noqa: E402
from symforce.codegen.codegen import Codegen  # noqa: E402
from symforce.values.values import Values  # noqa: E402


def entry_point(body: str) -> str:
    return f'\nextern "C" void run(const double* in, double* out) {{\n{body}\n}}\n'


def symbolic_algebra(module: Any, erf: Callable[[Scalar], Scalar]) -> Algebra:
    """For a peer whose formulas have `diff`. Only half of a Hessian is derived."""

    def jacobian(outputs: Vector, variables: Vector) -> list[Scalar]:
        return [output.diff(variable) for output in outputs for variable in variables]

    def hessian(output: Scalar, variables: Vector) -> list[Scalar]:
        gradient = jacobian([output], variables)
        lower = [jacobian([slope], variables[: row + 1]) for row, slope in enumerate(gradient)]
        indices = range(len(variables))
        return [lower[max(row, column)][min(row, column)] for row in indices for column in indices]

    return Algebra(
        module.sqrt, module.sin, module.cos, module.atan2, module.exp, module.log, erf, jacobian, hessian
    )


def by_cse(module: Any, model: Model) -> str:
    inputs = [module.Symbol(f"p{k}") for k in range(model.inputs)]
    temporaries, outputs = module.cse(model.formula(symbolic_algebra(module, module.erf), inputs))
    lines = [f"const double p{k} = in[{k}];" for k in range(model.inputs)]
    lines += [f"const double {name} = {module.ccode(value)};" for name, value in temporaries]
    lines += [f"out[{k}] = {module.ccode(value)};" for k, value in enumerate(outputs)]
    return "#include <math.h>\n" + entry_point("\n".join(lines))


def by_symforce(model: Model) -> str:
    inputs = sf.Matrix(model.inputs, 1).symbolic("x")
    outputs = sf.Matrix(model.formula(symbolic_algebra(sf, vars(sf)["sympy"].erf), list(inputs.to_storage())))
    generator = Codegen(Values(x=inputs), Values(y=outputs), CppConfig(), name="kernel")
    with tempfile.TemporaryDirectory() as folder:
        files = generator.generate_function(folder, skip_directory_nesting=True).generated_files
        text = Path(files[0]).read_text().replace("#pragma once", "")
    return text + entry_point(
        f"sym::Kernel<double>(*reinterpret_cast<const Eigen::Matrix<double, {model.inputs}, 1>*>(in),\n"
        f"                    reinterpret_cast<Eigen::Matrix<double, {model.outputs}, 1>*>(out));"
    )


def wrenfold_outputs(model: Model, inputs: list[Scalar]) -> list[Scalar]:
    """wrenfold has no erf, so each value is a symbol with a known slope, and at last an external call."""
    external = external_functions.declare_external_function(
        "erf", [("x", type_annotations.FloatScalar)], type_annotations.FloatScalar
    )
    arguments: list[tuple[Scalar, Scalar]] = []

    def erf(x: Scalar) -> Scalar:
        arguments.append((sym.symbols(f"erf{len(arguments)}"), x))
        return arguments[-1][0]

    def slope(output: Scalar, variable: Scalar) -> Scalar:
        chain = [
            output.diff(value) * (2 / math.sqrt(math.pi)) * sym.exp(-(x**2)) * x.diff(variable)
            for value, x in arguments
        ]
        return sum(chain, output.diff(variable))

    def jacobian(outputs: Vector, variables: Vector) -> list[Scalar]:
        if arguments:
            return [slope(output, variable) for output in outputs for variable in variables]
        return list(sym.jacobian(list(outputs), list(variables)).to_flat_list())

    hessian = symbolic_algebra(sym, erf).hessian
    outputs = model.formula(
        Algebra(sym.sqrt, sym.sin, sym.cos, sym.atan2, sym.exp, sym.log, erf, jacobian, hessian), inputs
    )
    for value, x in arguments:
        outputs = [output.subs(value, external(x)) for output in outputs]
    return outputs


def by_wrenfold(model: Model) -> str:
    def kernel(x):  # type: ignore[no-untyped-def]  # wrenfold reads the annotation that is set below.
        return [code_generation.OutputArg(sym.vector(*wrenfold_outputs(model, x.to_flat_list())), name="y")]

    kernel.__annotations__["x"] = Annotated[sym.MatrixExpr, type_annotations.Shape(model.inputs, 1)]
    generator = wrenfold.CppGenerator()
    text: str = generator.apply_preamble(
        code_generation.generate_function(kernel, generator), namespace="generated"
    )

    def span(pointer: str, rows: int) -> str:
        pack = "wf::make_constant_value_pack"
        return f"wf::make_span({pointer}, {pack}<{rows}, 1>(), {pack}<1, 1>())"

    call = f"generated::kernel<double>({span('in', model.inputs)}, {span('out', model.outputs)});"
    return "#include <math.h>\n" + text.replace("#pragma once", "") + entry_point(call)


def by_casadi(model: Model) -> str:
    def entries(matrix: Any) -> list[Scalar]:
        return list(casadi.densify(matrix.T).elements())

    algebra = Algebra(
        *(casadi.sqrt, casadi.sin, casadi.cos, casadi.atan2, casadi.exp, casadi.log, casadi.erf),
        lambda outputs, x: entries(casadi.jacobian(casadi.vertcat(*outputs), casadi.vertcat(*x))),
        lambda output, x: entries(casadi.hessian(output, casadi.vertcat(*x))[0]),
    )
    inputs = casadi.SX.sym("x", model.inputs)
    outputs = casadi.vertcat(*model.formula(algebra, inputs.elements()))
    generator = casadi.CodeGenerator("kernel.cpp", {"cpp": True})
    generator.add(casadi.Function("kernel", [inputs], [casadi.densify(outputs)], {"cse": True}))
    text: str = generator.dump()
    return text + entry_point("casadi_f0(&in, &out, nullptr, nullptr, 0);")


PEERS: dict[str, Callable[[Model], str]] = {
    "SymForce": by_symforce,
    "wrenfold": by_wrenfold,
    "CasADi": by_casadi,
    "SymEngine": lambda model: by_cse(symengine, model),
    "SymPy": lambda model: by_cse(sympy, model),
}
