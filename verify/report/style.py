"""The colours that the PDF and the figures share. They stay distinct for colour-blind readers (Okabe and Ito)."""

from verify.claims.model import Verdict

# The ink and the tint behind it.
VERDICT_COLOURS = {
    Verdict.PROVED: ("#00664a", "#d3efe4"),
    Verdict.TESTED: ("#005a8d", "#d9ebf8"),
    Verdict.ESTIMATED: ("#84396a", "#f4e0ec"),
    Verdict.CITED: ("#505050", "#e8e8e8"),
    Verdict.UNDECIDED: ("#705c00", "#faf3b8"),
    Verdict.REFUTED: ("#a33c00", "#fbdfcc"),
}
LINE_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
TEXT_WIDTH_MM = 166
