"""A statement, and a place in its ranges, in the user's own words and variables."""

from contextlib import suppress

from verify.kernel.enclosure.region import Region
from verify.kernel.errors import Undefined
from verify.kernel.formula.statement import Statement

UNATTAINED = {"minimum": "infimum", "maximum": "supremum"}


def wording(statement: Statement, *, attained: bool) -> str:
    """A least value that may not be attained is called an infimum."""
    source, loose = statement.source, {} if attained else UNATTAINED

    def listed(key: str, lead: str) -> str:
        return f"{lead} {', '.join(entry.text() for entry in source[key].items())}" if key in source else ""

    parts = [source["show"].text()] if "show" in source else []
    if "enclosure" in source:
        quantity, (low, high) = statement.quantity, (end.text() for end in source["enclosure"].items())
        parts.append(f"the {loose.get(quantity, quantity)} of {source[quantity].text()} lies in [{low}, {high}]")
    parts += [
        f"it is not attained outside {name} in [{low}, {high}]" for name, (low, high) in location(statement).items()
    ]
    context = listed("for", ", for") + listed("assume", ", with") + listed("define", ", where")
    return " ".join(("; ".join(parts) + context).split())


def location(statement: Statement) -> dict[str, list[str]]:
    """The statement's `location`, with the range's own end where it sets no bound."""
    located = statement.source["location"].entries() if "location" in statement.source else {}
    return {
        name: [
            own if end.value is None else end.text()
            for end, own in zip(ends.items(2), statement.region.box[name].closure.decimals(), strict=True)
        ]
        for name, ends in located.items()
    }


def place(statement: Statement, region: Region) -> str:
    """Where a box lies. For a range with a moving end, the box holds a share or a distance, not the variable."""
    places = []
    for name, value in statement.scope.variables.items():
        if value.variables and value.variables <= region.box.keys():
            with suppress(Undefined):
                values = region.enclose(value)
                if len(ends := statement.moving_ends.get(name, [])) == 2:
                    values = values.meet(region.enclose(ends[0]).hull(region.enclose(ends[1])))
                low, high = values.decimals(12)
                places.append(f"{name} = {low}" if low == high else f"{name} in [{low}, {high}]")
    return ", ".join(places)
