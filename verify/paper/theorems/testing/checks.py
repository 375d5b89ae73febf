"""The checks that end in `tested`. A statement yields comparisons, and these record how much room it had."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from verify.claims.model import Context, Finding, Verdict
from verify.kernel.adwords.law import PriceRule
from verify.kernel.arithmetic.numbers import round_down, write_number
from verify.paper.families import Family, Shape, bid_rows
from verify.paper.theorems.testing import laws
from verify.paper.theorems.testing.moments import ONE, Algorithm, Case, Sides, fgpg
from verify.paper.theorems.testing.search import Draft, Search

Statement = Callable[[Case], Iterable[Sides]]
Witness = dict[str, str]

FAMILIES = {
    Shape.GENERAL: Family(Shape.GENERAL, 2, 2),
    Shape.DECOMPOSABLE: Family(Shape.DECOMPOSABLE, 2, 2),
    Shape.BINARY: Family(Shape.BINARY, 3, 3),
}
THOROUGH_FAMILIES = {
    Shape.GENERAL: Family(Shape.GENERAL, 2, 3),
    Shape.DECOMPOSABLE: Family(Shape.DECOMPOSABLE, 2, 3),
    Shape.BINARY: Family(Shape.BINARY, 3, 4),
}
THOROUGH_STEPS = 25  # times as many steps of search
_PATIENCE = 40


@dataclass
class Tally:
    """What a test has seen. The slack of a comparison is (greater − lesser)/lesser; 'x ≥ 0' tests nothing."""

    cases: int = 0
    searched: int = 0
    tight: int = 0
    smallest_nonzero: Fraction | None = None
    counterexample: Witness | None = None

    @property
    def smallest_slack(self) -> Fraction | None:
        return Fraction(0) if self.tight and not self.counterexample else self.smallest_nonzero

    def add(self, comparisons: Iterable[Sides], witness: Callable[[], Witness]) -> Fraction | None:
        """Count a case and return its smallest slack other than 0, so that a search is not stuck on equalities."""
        least, tight = None, False
        for sides in comparisons:
            (a, b), (c, d) = sides[0].as_integer_ratio(), sides[1].as_integer_ratio()
            top, bottom = a * d - c * b, b * (abs(c) or d)  # the slack, as a ratio that needs no reducing
            if c or a < 0:
                tight |= not top
                if top and (least is None or top * least[1] < least[0] * bottom):
                    least = top, bottom, sides
        self.cases += 1
        self.tight += tight
        if least is None:
            return ONE if tight else None
        slack, (greater, lesser) = Fraction(*least[:2]), least[2]
        if self.smallest_nonzero is None or slack < self.smallest_nonzero:
            self.smallest_nonzero = slack
            if slack < 0:
                self.counterexample = witness() | {"fails": f"{_figure(greater)} ≥ {_figure(lesser)}"}
        return slack

    def finding(self, method: str, facts: dict[str, str]) -> Finding:
        if self.smallest_slack is None:
            return Finding(Verdict.UNDECIDED, method, notes=("no case met the statement's hypotheses",))
        cases = f"{self.cases:,}" + (f" ({self.searched:,} by search)" if self.searched else "")
        slack = round_down(self.smallest_slack, 3) + (f", in {self.tight:,} cases" if not self.smallest_slack else "")
        facts = {"cases": cases, "smallest slack": slack, **facts}
        if self.counterexample:  # only the kernel refutes
            note = "the test found a counterexample"
            return Finding(Verdict.UNDECIDED, method, witness=self.counterexample, facts=facts, notes=(note,))
        return Finding(Verdict.TESTED, method, facts=facts)


def _figure(value: Fraction) -> str:
    return exact if len(exact := write_number(Fraction(value))) <= 20 else f"{round_down(value, 18)}…"


class Scope(Enum):
    """What a statement is about, and so what an exhaustive test has to vary."""

    MARKET = auto()  # it ranges over all seeds itself
    RUN = auto()  # a market and its seeds
    ADVERTISER = auto()  # a run, and one advertiser in it
    OTHER_SEEDS = auto()  # one advertiser, whose own seed the statement ranges over


@dataclass(frozen=True)
class OnRuns:
    """Test a statement on every case of a small family, then search larger cases for negative slack.

    `dataclasses.replace` gives the same test under another law, shape of bids or algorithm.
    """

    statement: Statement
    scope: Scope = Scope.ADVERTISER
    shape: Shape = Shape.GENERAL
    law: PriceRule = laws.ANY_PRICES
    algorithm: Algorithm = field(default=fgpg)
    steps: int = 1000
    size: tuple[int, int] = (4, 6)  # the most advertisers and arrivals that the search tries
    seed: int = 1
    exhaustive: bool = True

    @property
    def method(self) -> str:
        return Together((self,)).method

    def family(self, thorough: bool) -> Family:
        return (THOROUGH_FAMILIES if thorough else FAMILIES)[self.shape]

    def tally(self, thorough: bool = False, tally: Tally | None = None) -> Tally:
        """Stops at the first counterexample."""
        seen = tally or Tally()

        def score(case: Case) -> Fraction | None:
            return seen.add(self.statement(case), partial(self._witness, case))

        def score_draft(draft: Draft) -> Fraction | None:
            seen.searched += 1
            return score(Case(draft.market(), draft.prices, draft.advertiser, self.law, self.algorithm))

        for case in self._cases(self.family(thorough)) if self.exhaustive else ():
            if seen.counterexample:
                break
            score(case)
        if not seen.counterexample:
            extra, longer = (1, THOROUGH_STEPS) if thorough else (0, 1)
            search = Search(self.shape, self.law, self.size[0] + extra, self.size[1] + 2 * extra, Random(self.seed))
            search.minimise(score_draft, self.steps * longer, _PATIENCE * (1 + 4 * extra))
        return seen

    def __call__(self, context: Context) -> Finding:
        return Together((self,))(context)

    def _cases(self, family: Family) -> Iterator[Case]:
        levels, everyone = laws.levels(self.law), range(family.advertisers)
        for market in family.markets():
            for i in everyone if self.scope in (Scope.ADVERTISER, Scope.OTHER_SEEDS) else (0,):
                fixed = {Scope.MARKET: everyone, Scope.OTHER_SEEDS: range(i, i + 1)}.get(self.scope, ())
                for prices in product(*(levels[:1] if j in fixed else levels for j in everyone)):
                    yield Case(market, prices, i, self.law, self.algorithm)

    def _witness(self, case: Case) -> Witness:
        def listed(values: Iterable[Fraction]) -> str:
            return f"({', '.join(map(write_number, values))})"

        witness = {"budgets": listed(case.market.budgets), "bids": ", ".join(map(listed, bid_rows(case.market)))}
        if self.scope is not Scope.MARKET:
            witness["price factors"] = listed(case.prices)
        if self.scope in (Scope.ADVERTISER, Scope.OTHER_SEEDS):
            witness["advertiser"] = str(case.advertiser + 1)
        return witness


@dataclass(frozen=True)
class Together:
    """The tests of a statement's parts, reported as one."""

    parts: tuple[OnRuns, ...]

    @property
    def method(self) -> str:
        exhaustive = any(part.exhaustive for part in self.parts)
        return "Exact runs: a whole family, then a search" if exhaustive else "Exact runs: a search"

    def __call__(self, context: Context) -> Finding:
        tally = Tally()
        for part in self.parts:
            part.tally(context.thorough, tally)
        facts = {
            "family": [str(part.family(context.thorough)) for part in self.parts if part.exhaustive],
            "prices": [laws.describe(part.law) for part in self.parts if part.law != laws.ANY_PRICES],
            "seed": [str(part.seed) for part in self.parts],
        }
        return tally.finding(self.method, {key: "; ".join(dict.fromkeys(each)) for key, each in facts.items() if each})


@dataclass(frozen=True)
class OnCases:
    """Test a statement on listed cases. Told whether to be thorough, `cases` yields names and comparisons."""

    cases: Callable[[bool], Iterable[tuple[str, Iterable[Sides]]]]
    family: str
    method: str = "Exact runs"

    def __call__(self, context: Context) -> Finding:
        tally = Tally()
        for name, comparisons in self.cases(context.thorough):
            tally.add(comparisons, partial(dict, case=name))
        return tally.finding(self.method, {"family": self.family})


@dataclass(frozen=True)
class Worked:
    """Rerun an example. `figures` yields what a figure is, its value on an exact run, and the value claimed."""

    figures: Callable[[], Iterable[tuple[str, object, object]]]
    family: str
    method: str = "Exact runs of the example"

    def __call__(self, context: Context) -> Finding:
        figures = list(self.figures())
        wrong = tuple(f"{name} is {found}, not {claimed}" for name, found, claimed in figures if found != claimed)
        facts = {"cases": f"{len(figures):,}", "family": self.family}
        verdict = Verdict.UNDECIDED if wrong or not figures else Verdict.TESTED
        return Finding(verdict, self.method, facts=facts, notes=wrong[:3])
