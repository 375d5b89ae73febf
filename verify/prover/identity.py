"""Exact identities by SymPy."""

import sympy


def is_zero(difference: sympy.Expr) -> bool:
    """Whether rewriting reduces an expression to exactly 0. Unlike `Expr.equals`, this never tries sample points."""
    if difference.has(sympy.Float):
        return False
    evaluated = sympy.expand(difference.doit())
    return any(reduce(evaluated) is sympy.S.Zero for reduce in (sympy.cancel, sympy.simplify))
