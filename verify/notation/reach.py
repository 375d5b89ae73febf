"""How far to the right a sum, a product, an integral or an extremum reaches within its term."""

from collections.abc import Sequence

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.row import Factor, Row
from verify.notation.source import Item
from verify.notation.vocabulary import BINDERS

UNCLEAR = "it is not clear how far the operator reaches"


def depends(tree: Tree, variables: Sequence[str]) -> bool:
    return any(trees.depends_on(tree, variable) for variable in variables)


def reach(
    row: Row, head: Item, factors: list[Factor], variables: Sequence[str], enclosed: bool
) -> tuple[list[Factor], list[Factor]]:
    """The factors under the operator, and those after it. For a sum or an integral, that seldom matters."""
    last = max((n for n, factor in enumerate(factors) if depends(factor.tree, variables)), default=0)
    for cut, factor in list(enumerate(factors))[last + 1 :]:
        is_operator = factor.tree.op == "call" and factor.tree.text in BINDERS
        if factor.sign or is_operator or head.text == "product" or factors[cut - 1].start.kind == "fence":
            is_scaled = head.text != "product" and all(each.tree.op == "number" for each in factors[cut:])
            is_immaterial = not enclosed and (head.text in ("sum", "integral") or is_scaled)
            if is_immaterial and not is_operator:
                break
            if is_immaterial or row.source.either(head, UNCLEAR):
                return factors[:cut], factors[cut:]
            break
    return factors, []
