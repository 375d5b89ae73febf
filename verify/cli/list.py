"""`adwords-verify list`."""

from verify.cli.options import JsonFlag
from verify.cli.output import print_json, print_table


def command(as_json: JsonFlag = False) -> None:
    """List the paper's claims, without running them."""
    from verify.api.list import list_claims

    listing = list_claims()
    if as_json:
        print_json(listing.to_json())
    else:
        print_table(("claim", "expected", "statement"), ((c.id, c.expected.value, c.statement) for c in listing.claims))
