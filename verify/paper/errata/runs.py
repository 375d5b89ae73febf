"""Printed statements about runs that fail. The kernel reruns each witness; the advertiser in question is the last."""

from collections.abc import Callable, Sequence

from verify.claims.checks import Certified
from verify.claims.model import Claim, Context, Erratum, Verdict
from verify.kernel.adwords.market import Market
from verify.kernel.arithmetic.numbers import write_number
from verify.kernel.certificate import Certificate, envelope
from verify.paper.families import bid_rows, market

LEAN = "The witness is from the Lean statement of the paper in GitHub prove2me/formalpedia."


def counterexample(printed: str, instance: Callable[[], Market], prices: Sequence[str] = ()) -> Certified:
    statement = {"refutes": printed}

    def search(context: Context) -> Certificate:
        witness = instance()
        proof: dict[str, object] = {
            "budgets": [write_number(budget) for budget in witness.budgets],
            "bids": [[write_number(bid) for bid in row] for row in bid_rows(witness)],
        }
        return envelope("run", statement, proof | ({"prices": list(prices)} if prices else {}))

    return Certified("run", lambda: statement, search, "An exact run of the witness")


def _example_4_2() -> Market:
    from verify.adwords.generators import example_4_2

    return example_4_2(4, "1/4").market


CLAIMS = (
    Claim(
        "erratum-algorithm-2",
        "Algorithm 2, which matches the fraction min{1, B/b} at each step, matches each arrival at most once in all.",
        counterexample("algorithm-2", lambda: market(("0.5", 10), (1, 1)), ("0.6", "0.4")),
        source="Algorithm 2, Section 4",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="Take the step min{1 − δ, B/b}, where δ is the fraction matched so far.",
            repaired_by="algorithm-2",
            effect="None. The text around the algorithm, and every proof, describe the repaired step.",
            credit=LEAN,
        ),
    ),
    Claim(
        "erratum-lemma-5",
        "Lemma 5 holds with B(y) summed over all the moments of OPT's arrivals, since then B(y) ≤ Bᵢ.",
        counterexample("lemma-5", lambda: market((100, 1), ("0.001", 2)), ("0.4", "0.6")),
        source="Lemma 5, Section 4.2.2",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="OPT's last bid may overshoot the budget: keep only OPT's moments up to the budget.",
            repaired_by="lemma-5",
            effect="Lemmas 6 and 11 need the same cut. The theorems stand, even against the fractional optimum.",
            credit=LEAN,
        ),
    ),
    Claim(
        "erratum-b-of-v",
        "The bid b(v) on OPT's moments with threshold v equals Σ b·δ(y), fGPG's spending on OPT's arrivals.",
        counterexample("b-of-v", lambda: market((1, 1), (1, 1), (1, 0)), ("0.6", "0.4")),
        source="Section 4.2.1, the display that defines b(v)",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="Drop the second equality: b(v) does not depend on the advertiser's seed.",
            repaired_by="lemma-6",
            effect="None. The proofs use only the first equality.",
        ),
    ),
    Claim(
        "erratum-example-4.2",
        "In Example 4.2, Bₙ is the sum of the other budgets, and each of the first n arrivals has threshold 0.5.",
        counterexample("example-4.2", _example_4_2, ("0.4", "0.4", "0.4", "0.5")),
        source="Example 4.2",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="Bₙ has one more term, (1 − ε)^(n − 1), and arrival n has threshold 1.",
            repaired_by="example-4.2",
            effect="None. The limit stands, and the corrected example is tight at every n.",
        ),
    ),
    Claim(
        "erratum-multichannel-max",
        "For every fraction δ of external traffic, GPG is max{1 − 1/e, 1 + δ ln δ}-competitive.",
        counterexample("multichannel", lambda: market((1, 1, 98), (1, 1, 0), (1, 0, 0))),
        source="Section 5.1",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="That maximum is always its second term. Read 1 − 1/e up to δ = 1/e, and 1 + δ ln δ from there.",
            repaired_by="multichannel-ratio",
            effect="None. Theorem 6 is stated for δ ≥ 1/e, and Theorem 5 covers the rest.",
        ),
    ),
)
