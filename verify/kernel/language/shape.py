"""What the form of an expression shows, whatever its variables' values."""

from collections.abc import Collection, Iterator
from functools import lru_cache

from verify.kernel.language.algebra import Expr, node
from verify.kernel.language.binding import BINDERS, INFINITY

# Operations that are continuous wherever they are defined. An integral that gets a value has a dominated integrand.
# The only zero of a continuous function on a closed range moves continuously with it.
CONTINUOUS = {"variable", "sum", "product", "min", "abs", "integral", "tail", "root"}
CONTINUOUS |= {"exp", "log", "sin", "cos", "atan", "asin", "cbrt", "loggamma", "polygamma", "erfc", "lambertw"}


def parts(expr: Expr, *, inner: bool = True) -> Iterator[Expr]:
    """Each subexpression once, outer ones first. Without `inner`, none from inside a binder or a branch."""
    seen, pending = {expr}, [expr]
    while pending:
        yield (part := pending.pop())
        if inner or part.op not in (*BINDERS, "piecewise"):
            pending += (fresh := [arg for arg in dict.fromkeys(part.args) if arg not in seen])
            seen.update(fresh)


@lru_cache(maxsize=256)
def operands(expr: Expr) -> tuple[Expr, ...]:
    """The parts in which it is a polynomial. It is defined where they all are."""
    seen, pending, found = {expr}, [expr], []
    while pending:
        if (part := pending.pop()).op not in ("sum", "product"):
            found.append(part)
            continue
        for arg, weight in part.pairs():
            if part.op == "product" and (weight < 0 or weight.denominator > 1):
                found.append(node("product", (arg,), (weight,)))
            elif arg not in seen:
                seen.add(arg)
                pending.append(arg)
    return tuple(found)


def is_whole(expr: Expr, whole: Collection[str]) -> bool:
    """Whether it is a polynomial with whole coefficients, in floors and in the variables that are `whole`."""
    if expr.op not in ("number", "sum", "product"):
        return expr.op == "floor" or (expr.op == "variable" and expr.name in whole)
    fitting = all(weight.denominator == 1 and (weight > 0 or expr.op != "product") for weight in expr.weights)
    return fitting and all(is_whole(arg, whole) for arg in expr.args)


def is_continuous(expr: Expr, names: Collection[str]) -> bool:
    """Whether it is sure to be continuous in these variables, wherever it is defined."""

    def moves(*args: Expr) -> bool:
        return any(not arg.variables.isdisjoint(names) for arg in args)

    def is_safe(part: Expr) -> bool:
        if part.op == "raised":
            return not moves(part.args[1])
        if part.op == "series":
            return not moves(*part.args[:2]) and part.args[1] is not INFINITY
        if part.op == "infimum":  # of a body that is continuous on a closed range, and has no need of a guard there
            free = all(part.name not in guard.variables for guard in part.args[3:])
            return free and is_continuous(part.args[2], {part.name})
        return part.op in CONTINUOUS

    return all(is_safe(part) for part in parts(expr) if moves(part))
