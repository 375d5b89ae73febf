"""Printed formulas that fail. For a step that is empty and not false, the claim is the bound that the proof needs."""

from verify.claims.checks import formula
from verify.claims.model import Claim, Erratum, Verdict
from verify.prover.problem import Problem

METHOD = "Interval arithmetic at the witness"

CLAIMS = (
    Claim(
        "erratum-chebyshev",
        "With high probability, every spacing of n uniform seeds is within d = n^(−4/3) of its mean. At the least, "
        "from n = 1,000 on, the first spacing z misses with probability at most 0.9. Here P(z > x) = (1 − x)^n.",
        formula(
            Problem(
                "1 - tail(1/(n + 1) - d(n), n) + tail(1/(n + 1) + d(n), n) <= 0.9",
                ["n in [1000, inf)"],
                ["d(n) = n^(-4/3)", "tail(x, n) = exp(n*ln(1 - x))"],
                witness={"n": "1000"},
            ),
            METHOD,
        ),
        source="Proof of Theorem 4, Appendix F",
        uses=("first-spacing",),
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="Chebyshev gives n^(2/3) here, not n^(−4/3), and the miss tends to certainty. Bound the sorted "
            "seeds themselves, by the Dvoretzky–Kiefer–Wolfowitz inequality.",
            repaired_by="order-statistics",
            effect="Theorem 4 stands: its proof needs only that every sorted seed is within n^(−1/3) of its mean.",
        ),
    ),
    Claim(
        "erratum-bid-index",
        "The hard family's w(t, ε), with t/(n + 1) in its exponent, is a bid for every t up to mn. Here m = 2, n = 3, "
        "β = 1 and ε = 0.",
        formula(Problem("(1 - exp(t/(3 + 1) - 1))/(2*(1 - 1/e)) >= 0", ["t in [1, 2*3]"], witness={"t": "6"}), METHOD),
        source="Proof of Theorem 4, Appendix F",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="The bid is negative once t > n + 1. Put ⌈t/m⌉ for t in the exponent.",
            repaired_by="family-bids",
            effect="None. The rest of the proof already uses ⌈t/m⌉.",
        ),
    ),
    Claim(
        "erratum-h-strict",
        "H(β) > e/(e − 1) for every β ≥ 1.",
        formula(
            Problem(
                "(exp(beta)*(2 - 1/beta) - 1 + 1/beta)/(exp(beta) - 1) > e/(e - 1)",
                ["beta in [1, inf)"],
                witness={"beta": "1"},
            ),
            "Exact arithmetic at the witness",
        ),
        source="Proof of Theorem 4, Appendix F",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="Read ≥: the two are equal at β = 1, as the same sentence says.",
            repaired_by="h-bound",
            effect="None. The strict gap below 1 − 1/e comes from ε > 0.",
        ),
    ),
    Claim(
        "erratum-lemma-14",
        "Whatever the other seeds, E[xs·g(y)] ≥ o^Ex·G(1 − x^Ex/o^Ex). Take budgets (1, 1) and bids (1, 1), (1, 0): "
        "advertiser 1 has o^Ex = 1 and x^Ex = 1/2, and xs = 1 just when its seed is below the other seed z.",
        formula(
            Problem(
                "integral(exp(y - 1), y, 0, z) >= G(1 - 1/2)",
                ["z in [0, 1]"],
                ["G(x) = exp(x - 1) - 1/e"],
                witness={"z": "1/4"},
            ),
            METHOD,
        ),
        source="Proof of Lemma 14(ii), Appendix H.1",
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="x^Ex is a mean over all seeds. Use its mean given the other seeds, in both parts of the proof, "
            "and apply Jensen's inequality once more.",
            repaired_by="lemma-14",
            effect="None. Lemma 14 holds as stated.",
        ),
    ),
    Claim(
        "erratum-lemma-15",
        "E[p/min Bᵢ] is small when p is, so that 1 − E[p/min Bᵢ] bounds something. At the least, with one Exp(1) "
        "budget and p = 0.01, the budgets from exp(−L) to 1 add less than 1 to that mean.",
        formula(
            Problem("integral(0.01*exp(-exp(-s)), s, 0, L) < 1", ["L in [0, inf)"], witness={"L": "128"}),
            METHOD,
        ),
        source="Proof of Lemma 15, Appendix I",
        uses=("lemma-15-divergence",),
        expected=Verdict.REFUTED,
        erratum=Erratum(
            repair="That mean is always infinite. Condition on min Bᵢ ≥ √p, as the proof's next sentence suggests.",
            repaired_by="lemma-15-conditioning",
            effect="None. Lemma 15 holds, and with a loss of 1/(1 + p) for any number of advertisers.",
        ),
    ),
)
