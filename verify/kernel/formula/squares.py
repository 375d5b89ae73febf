"""Proof by contradiction from sums of squares: the easy half of the Positivstellensatz."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from verify.kernel.errors import Undefined
from verify.kernel.fields import Field
from verify.kernel.formula.goal import Goal, Inequality, read_formula
from verify.kernel.language.algebra import ONE, Expr, Guards, node
from verify.kernel.language.meaning import Scope
from verify.kernel.language.polynomials import Ring

MAX_ENTRIES = 5000
_TOTAL = ("number", "variable", "pi", "sum", "abs", "min", "exp", "sin", "cos", "atan", "cbrt")


class Term(NamedTuple):
    """weight · Π facts · root², with the facts by their positions."""

    weight: Fraction
    facts: Sequence[int]
    root: Expr


def squares(goal: Goal, lemmas: Sequence[Inequality], summands: Sequence[Term], guards: Guards) -> list[Goal]:
    """Terms that are at least 0, with one above 0, cannot add up to 0. So the facts that give their signs conflict.

    The facts are the opposite of the claim, then the assumptions, then the lemmas, which are the premises.
    Needs each weight above 0; a term with only strict facts and the root 1; the claim, the facts that are used and the
    roots, whose `guards` these are, defined where the lemmas hold; and the sum identical to 0.
    """
    facts = [goal.claim.opposite(), *goal.assumptions, *lemmas]
    if any(term.weight <= 0 for term in summands):
        raise Undefined("a weight is not above 0")
    if not any(term.root is ONE and all(facts[index].strict for index in term.facts) for term in summands):
        raise Undefined("no term is sure to be above 0")
    used = [facts[index] for index in sorted({0}.union(*(term.facts for term in summands)))]
    needed = [*guards, *(part for fact in used for part in (fact.expr, *fact.guards))]
    for part, signs in partial_operations(needed):
        if not any(lemma.expr is sign.expr and lemma.strict >= sign.strict for sign in signs for lemma in lemmas):
            goal.region.enclose(part)

    ring = Ring([*(fact.expr for fact in used), *(term.root for term in summands)], goal.region.work.spend)
    products = (
        (ring.product(map(ring.quotient, (term.root, term.root, *(facts[i].expr for i in term.facts)))), term.weight)
        for term in summands
    )
    if not ring.vanishes(ring.total(products)[0]):
        raise Undefined("the terms do not add up to 0")
    return [Goal(lemma, goal.region, goal.assumptions) for lemma in lemmas]


def partial_operations(exprs: Iterable[Expr]) -> Iterator[tuple[Expr, list[Inequality]]]:
    """The parts that may be undefined though their arguments are not. Any one of the signs makes its part defined."""
    pending, seen = list(exprs), set()
    while pending:
        if (part := pending.pop()) in seen:
            continue
        seen.add(part)
        if part.op == "log":
            yield part, [Inequality(part.args[0], True)]
        elif part.op == "product":
            for base, exponent in part.pairs():
                if exponent.denominator > 1:
                    yield node("product", (base,), (exponent,)), [Inequality(base, exponent < 0)]
                elif exponent < 0:
                    signs = [Inequality(nonzero, True) for nonzero in (base, -base, base * base)]
                    yield node("product", (base,), (exponent,)), signs
        elif part.op not in _TOTAL:
            yield part, []
            continue
        pending += part.args


def read(goal: Goal, lemmas: Field, summands: Field, scope: Scope) -> list[Goal]:
    """The rule, from its lemmas and from terms [weight, positions of facts, root]."""
    for entries in (lemmas, summands):
        entries.require(len(entries.items()) <= MAX_ENTRIES, f"more than the limit of {MAX_ENTRIES} entries")
    claimed = [read_lemma(goal, entry, scope) for entry in lemmas.items()]
    guards: Guards = {}
    roots, listed, last = {"1": ONE}, [], len(goal.assumptions) + len(claimed)
    for weight, facts, root in (entry.items(3) for entry in summands.items()):
        if root.text() not in roots:
            roots[root.text()] = read_formula(root, scope, goal.region, guards)
        listed.append(Term(weight.number(), [index.integer(0, last) for index in facts.items()], roots[root.text()]))
    return squares(goal, claimed, listed, guards)


def read_lemma(goal: Goal, source: Field, scope: Scope) -> Inequality:
    """From [formula, ">" or ">="]."""
    (formula, relation), guards = source.items(2), Guards()
    relation.require(relation.text() in (">", ">="), "expected > or >=")
    return Inequality(read_formula(formula, scope, goal.region, guards), relation.text() == ">", tuple(guards))
