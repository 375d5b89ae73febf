"""Slips of notation and wording. Each has one evident reading, and the claims take that reading."""

from typing import NamedTuple


class Slip(NamedTuple):
    place: str
    printed: str
    meant: str


SLIPS = (
    Slip("Proof of Theorem 1", "GPG is told that a budget is spent", "ALG is"),
    Slip("Section 4, after Algorithm 2", "t is allocated Bᵢ(t) − Bᵢ(t − 1)", "Bᵢ(t − 1) − Bᵢ(t)"),
    Slip("Section 4.1", "OPTᵢ is a fraction of the budget", "an amount of it"),
    Slip("Sections 4.1, 4.2; Appendix E", "λ_t = E[λ_τ(Y)]", "E[λ_t(Y)]"),
    Slip("Section 4.2; Appendix E", "λ_t(Y) > 0 and θᵢ(Y) > 0", "≥ 0"),
    Slip("Section 4.2.1", "B(0) = Σ b(v) OPTᵢ", "Σ b(v) = OPTᵢ"),
    Slip("Proof of Lemma 5", "fGPGⱼ(yᵢ) ≤ Bᵢ", "≤ Bⱼ"),
    Slip("Proof of Theorem 3", "xⱼ is the remaining budget", "the budget used"),
    Slip("Section 4.3, Remark", "GPG is fGPG for binary bids and arbitrary budgets", "for whole budgets"),
    Slip("Section 4.4; Appendix F", "advertiser n + 1 is matched if; t in [m]", "only if; t in [n]"),
    Slip("Section 4.4; Appendix F", "OPT rises by O(εn)", "by Θ(εn)"),
    Slip("Section 5.1.1; Appendix H.1", "sums over j of xᵢ and oᵢ", "of xⱼ and oⱼ"),
    Slip("Appendix B", "the primal is a minimum", "a maximum"),
    Slip("Example C.1", "the first n arrivals, the last n", "n − 1 of each"),
    Slip("Example C.1", "one cut-off c, whatever the other seeds", "when the other seeds are equal"),
    Slip("Lemma 9", "constraint (1) holds with ε = 1 + γ", "ε = γ"),
    Slip("Appendix E", "sums over fGPGⱼ", "over GPGⱼ"),
    Slip("Appendix F", "m = 1/γ, for every γ in (0, 1]", "m = ⌈1/γ⌉"),
    Slip("Appendix F", "ALG/OPT ≤ 1/H(β) < 1 − 1/e", "ALG/OPT < 1/H(β) ≤ 1 − 1/e"),
    Slip("Proof of Lemma 11", "fGPGᵢ(y) ≥ B(y) for y in [0, 1)", "in (0, 1), as thresholds are clipped at 0"),
    Slip("Proof of Theorem 5", "exp(−v), twice", "exp(v − 1)"),
    Slip("Proof of Theorem 5", "using Theorem 2", "Theorem 3"),
    Slip("Proof of Lemma 13", "h* is a supremum; I₁, I₂ are intervals", "a maximiser; sets of positive measure"),
    Slip("Proof of Lemma 14", "since xsᵢ < oᵢ^Ex", "since xsᵢ ≥ 0"),
    Slip("Proof of Theorem 6", "η, undefined", "G(1) = 1 − 1/e"),
    Slip("Proof of Lemma 7", "removing arrivals does not decrease the ratio", "does not increase it"),
    Slip("Proof of Lemma 7", "any OPT", "one that matches external traffic first, or else δ can fall"),
    Slip("Proof of Lemma 15", "γ → ∞", "γ → 0"),
    Slip("Proof of Lemma 15", "α > E[α(B)] ≥ α − o(1)", "E[α(B)] ≥ α − o(1)"),
)
