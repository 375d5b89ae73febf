"""Which claims lead a section, and the order in which its entries are read."""

from collections.abc import Iterable

from verify.claims.model import Claim
from verify.paper.theorems import NUMBERED
from verify.report.entries import Entries
from verify.report.model import Entry

HEADLINES = ("alpha-1", "alpha-1.15", "alpha-best", "h-bound", "upper-0.624", "frp-bound", "frp-0.71")
LEADERS = frozenset((*HEADLINES, *NUMBERED))


def section_entries(claims: Iterable[Claim], entries: Entries) -> list[Entry]:
    """An entry for each claim that was run: each leader with the minor steps that serve it, then the rest."""
    run = {claim.id: claim for claim in claims if claim.id in entries.results}
    minor: set[str] = set()

    def steps(name: str) -> list[str]:
        found = []
        for step in run[name].uses:
            if step in run and step not in LEADERS and step not in minor:
                minor.add(step)
                found += [step, *steps(step)]
        return found

    following = {name: steps(name) for name in run if name in LEADERS}
    led = [each for name, served in following.items() for each in (name, *served)]
    return [entries.entry(name, minor=name in minor) for name in dict.fromkeys([*led, *run])]
