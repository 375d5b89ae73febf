"""The paper's numerical steps, each over its whole range."""

from verify.paper.analysis import alpha, closed_form, frp, upper_bound

CLAIMS = (*alpha.CLAIMS, *closed_form.CLAIMS, *upper_bound.CLAIMS, *frp.CLAIMS)
