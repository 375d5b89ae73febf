"""The ledger as it was when certificates had version 1, so that `check` still accepts a folder written then."""

from verify.claims.checks import formula
from verify.prover.problem import Problem

_CERTIFIED = """
    alpha-1 alpha-1-direct alpha-1.15 alpha-1.15-direct alpha-after-kink alpha-before-kink alpha-best
    alpha-best-reached alpha-best-small alpha-branch-kink alpha-branch-small any-law-1.15 erratum-algorithm-2
    erratum-b-of-v erratum-bid-index erratum-chebyshev erratum-example-4.2 erratum-h-strict erratum-lemma-14
    erratum-lemma-15 erratum-lemma-5 erratum-multichannel-max example-4.1-prices example-C.2-prices example-J.1
    family-bids first-spacing fluid-0.607 frp-0.71 frp-attained frp-bound frp-small frp-small-attained graded-levels
    h-bound h-form h-strict instance-appendix-B instance-example-3.1 instance-example-4.1 instance-example-4.1-gpg
    instance-example-4.2 instance-example-C.1 instance-example-C.2 instance-hard-family-2 instance-hard-family-3
    instance-hard-family-40 jensen-step ladder-bound ladder-tight lemma-15-conditioning lemma-15-divergence
    method-ceiling monotone-step multichannel-floor order-statistics-rate primal-dual-obstacle profile-0.6
    rescaled-bound theorem-5-integral upper-0.6 upper-0.624 upper-steep
"""
CERTIFIED = frozenset(_CERTIFIED.split())

_G = "g(y) = exp(β*(y - 1))"
_F = "F(s, m) = s^2 + (1 - m - g(0) + (1 - s^2)*(log(1 - s^2) - log(1 - m)) + s^2*(log(s^2) - log(m)))/β"
_LEVEL = "q = 0.35 + 0.24*(β - 1)"

# The claims whose formulas have changed since, as they were.
RESTATED = {
    "alpha-best": formula(
        Problem(
            "c <= 1 - g(0)", ["β in [0.7, inf)"], [_G, _F, "c = 0.456937"], maximum="F(c, c)", width="1e-6", locate=True
        )
    ),
    "alpha-best-reached": formula(
        Problem(
            "A(v) > 0.5224206",
            ["v in [0, 1]"],
            ["β = 1.159545", _G, _F, "s(v) = sqrt(1 - g(v))", "A(v) = F(s(v), min(s(v), 1 - g(0)))"],
        )
    ),
    "fluid-0.607": formula(
        Problem(
            define=[
                "T = 1 - 1/e",
                "c = exp(-0.2)",
                "K = T/(1 - c/e)",
                "A(k) = log(1 - c*k) - log(1 - k)",
                "B(k) = log(1 - (1 - c)*k)",
                "D(x) = pi^2/12 - log(2)^2/2 - integral(log(1 - k)/k, k, 1/2, x)",
                "G = D(c*K) + D((1 - c)*K) - D(K) + integral((A(k)/e - T*B(k))/(1 - T*k), k, 0, K)",
                "H = integral((c/e - (1/e + B(k))/k)/(1 - T*k), k, K, 1)",
            ],
            value="(1 + G + H)/(1 + 1/T - c)",
            width="1e-6",
        )
    ),
    "graded-levels": formula(
        Problem("q - (1 - exp(-β)) < 0 < 0.84 - b*exp(-b)", ["β in [1, 2]", "b in [2, inf)"], [_LEVEL])
    ),
    "upper-0.6": formula(
        Problem(
            "R(q) < 0.572",
            ["β in [1, 2]"],
            [
                "T = 1 - exp(-β)",
                "m = 1 - T/β",
                "U(q) = (1 - q)*(1 + log(1 - q)/β) - q*log(T/q)/β",
                "R(q) = (q + m*U(q))/(q + m)",
                _LEVEL,
            ],
            maximum="R(q)",
            width="1e-6",
        )
    ),
}
