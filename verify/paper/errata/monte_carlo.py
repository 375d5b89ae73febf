"""Section 4.4's simulated figure, simulated again with a confidence interval."""

from fractions import Fraction
from math import expm1

from verify.claims.model import Claim, Context, Erratum, Finding, Verdict
from verify.kernel.arithmetic.interval import Interval
from verify.paper.theorems.testing.sampling import THOROUGH_TRIALS, sampling_facts

PRINTED, WIDTH, TRIALS = "0.604", "0.004", 12_000
METHOD = "Simulation"


def simulate_again(context: Context) -> Finding:
    """Simulation, with a finite-sample confidence interval."""
    from verify.adwords.generators import sampled_profile
    from verify.paper.theorems.testing.shortcuts import family_ratio

    trials = TRIALS * (THOROUGH_TRIALS if context.thorough else 1)
    ratio = family_ratio(sampled_profile(lambda s: expm1(s - 1 - 0.2) / expm1(-1), 5000), 1, trials)
    low, high = (Fraction(end) for end in ratio.decimals(5))
    if high - low > Fraction(WIDTH):
        return Finding(Verdict.UNDECIDED, METHOD, ratio, notes=(f"the interval is more than {WIDTH} wide",))
    place = "inside" if low <= Fraction(PRINTED) <= high else "outside"
    facts = {"printed": f"{PRINTED}, {place} the interval", **sampling_facts(trials)}
    return Finding(Verdict.ESTIMATED, METHOD, Interval(low, high), facts=facts)


CLAIMS = (
    Claim(
        "monte-carlo-0.604",
        "GPG/OPT on Section 4.4's simulated instance, with β = 1, n = 5,000 and ε = 0.2. The paper reports 0.604.",
        simulate_again,
        source="Section 4.4",
        expected=Verdict.ESTIMATED,
        erratum=Erratum(
            repair="Read 0.607, which is also the limit in n. Single runs vary so much that 0.604 fits a small sample.",
            repaired_by="fluid-0.607",
            effect="None. No theorem uses the figure, and harder instances do hold GPG below 0.604.",
        ),
    ),
)
