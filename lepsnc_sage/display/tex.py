"""LaTeX for codes, families and reduction steps. It is for math mode, with amsmath and amssymb."""

from collections.abc import Iterable
from typing import Any

from .._sage import Field, Matrix, Vector, latex
from .._work import batches
from ..coding.code import NetworkCode
from ..network.graph import EdgeSet, Network
from ..secure.code import SecureCode
from ..secure.family import CodeFamily
from ..secure.reduction import RateReduction
from .text import tex_text

#: A longer list is cut short, since no page holds it.
_MOST_SETS = 12


def _name(name: Any) -> str:
    return rf"\text{{{tex_text(name)}}}"


def _field(field: Field) -> str:
    power = f"^{{{field.degree()}}}" * (field.degree() > 1)
    return rf"\mathbb{{F}}_{{{field.characteristic()}{power}}}"


def _matrix(M: Matrix) -> str:
    # amsmath's own matrices stop at ten columns.
    rows = r" \\ ".join(" & ".join(map(latex, row)) for row in M)
    return rf"\left[\begin{{array}}{{{'c' * max(1, M.ncols())}}} {rows} \end{{array}}\right]"


def _vector(v: Vector) -> str:
    return rf"({', '.join(map(latex, v))})^\top"


def _set(network: Network, A: EdgeSet) -> str:
    return rf"\{{{', '.join(map(_name, network._ordered(A)))}\}}"


def _in_rows(items: Iterable[str], per_row: int) -> list[str]:
    return [r", \quad ".join(row) for row in batches(items, per_row)]


def _lines(lines: Iterable[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(f"& {line}" for line in lines) + "\n\\end{aligned}"


def _local_kernels(code: NetworkCode, source: bool) -> list[str]:
    network = code.network()
    inner = (v for v in network.nodes() if v != network.source() and code.local_kernel(v).list())

    def kernel(v: Any) -> str:
        return f"K_{{{_name(v)}}} = {_matrix(code.local_kernel(v))}"

    return [kernel(network.source())] * source + _in_rows(map(kernel, inner), 4)


def _kernels(code: NetworkCode) -> list[str]:
    items = (f"f_{{{_name(edge)}}} = {_vector(f)}" for edge, f in code._global.items())
    return _local_kernels(code, True) + _in_rows(items, 4 if code.dimension() <= 3 else 3)


def network_code(code: NetworkCode) -> str:
    """Return the local and the global kernels."""
    return _lines(
        [rf"n = {code.dimension()} \text{{ over }} {_field(code.field())}", *_kernels(code)]
    )


def _pair(S: SecureCode) -> str:
    return rf"\omega = {S.rate()}, \quad r = {S.security_level()}"


def secure_code(S: SecureCode) -> str:
    """Return Q, and the kernels of the code before precoding."""
    head = rf"{_pair(S)} \text{{ over }} {_field(S.field())}, \quad Q = {_matrix(S.Q())}"
    return _lines([head, *_kernels(S.code())])


def family(codes: CodeFamily) -> str:
    """Return the first member's inner kernels, and what each member has of its own."""
    shared, ells = codes._top.code(), {step.rate: step.ell for step in codes.steps()}
    lines = [rf"\text{{Over }} {_field(codes.field())}", *_local_kernels(shared, False)]
    for S in codes.values():
        parts = [_pair(S)]
        if S.rate() in ells:
            parts.append(rf"\ell = {_vector(ells[S.rate()])}")
        parts += [
            f"K_{{{_name(v)}}} = {_matrix(K)}"
            for v, K in S.code()._kernels.items()
            if v == codes.network().source() or shared.local_kernel(v) != K
        ]
        lines.append(r", \quad ".join([*parts, f"Q = {_matrix(S.Q())}"]))
    return _lines(lines)


def reduction(R: RateReduction, h: Any, theta: Any) -> str:
    """Return one step of Algorithm 1 with its values."""
    network, choice = R._S.network(), R._choice(h, theta)
    lower = R.apply(choice.ell)

    def collection(sets: list[EdgeSet]) -> str:
        more = rf", \dots \text{{ ({len(sets)} sets)}}" * (len(sets) > _MOST_SETS // 2)
        return rf"\{{{', '.join(_set(network, A) for A in sets[: _MOST_SETS // 2])}{more}\}}"

    thetas = [rf"\theta_{{{_set(network, A)}}} = {latex(x)}" for A, x in choice.theta_A.items()]
    if len(thetas) > _MOST_SETS:
        thetas[_MOST_SETS - 1 :] = [r"\dots"]
    upper, K_s = f"^{{({R._n - 1})}}", lower.code()._source_kernel
    return _lines(
        [
            rf"\mathcal{{A}}'_r = {collection(R.dependent_sets())}",
            rf"\mathcal{{A}}''_r = {collection(R.independent_sets())}",
            f"h = {_vector(choice.h)}",
            *_in_rows(thetas, 4),
            rf"\theta = {latex(choice.theta)}, \quad \ell = \theta h = {_vector(choice.ell)}",
            rf"K_s{upper} = {_matrix(K_s)}, \quad Q{upper} = {_matrix(lower.Q())}",
        ]
    )
