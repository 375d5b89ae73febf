"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write DIR/certificates and DIR/reports.")]
SecondsOption = Annotated[float | None, typer.Option(metavar="S", help="Time limit for each claim. [default: 120]")]
