"""Build the LP-free dual certificate of one instance, check it, and explain it."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from verify.adwords.amounts import Number, signed
from verify.adwords.duals.certification import Advertiser, Certification, check_and_explain
from verify.adwords.duals.report import TITLE, certification_report
from verify.adwords.duals.search import find_certificate
from verify.adwords.generators import PREFIX
from verify.adwords.instance import Instance
from verify.adwords.pricing.options import certifiable_rule, output_folder
from verify.adwords.readers import read_instance
from verify.files import StrPath, json_text, read_text, write_atomically
from verify.kernel.adwords.instance import NAMES
from verify.kernel.adwords.law import PriceRule
from verify.kernel.certificate import MAX_BYTES
from verify.kernel.errors import InputError
from verify.report.write import write_report

__all__ = ["Advertiser", "Certification", "certify"]


def certify(
    instance: Instance | StrPath,
    queries: StrPath | None = None,
    *,
    algorithm: str = "fgpg",
    beta: Number | None = None,
    rule: PriceRule | StrPath | None = None,
    trials: int | None = None,
    seed: int = 0,
    confidence: Number = "0.99",
    time_limit: float = 5.0,
    out: StrPath | None = None,
    name: str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Certification:
    """Find the largest α that the paper's λ and θ support on this instance, under "fgpg" or "gpg".

    The verdict is "proved" if expected revenue can be enclosed, and otherwise "estimated", from a sample with this
    `seed` and `confidence`. Giving `trials` asks for an estimate. `time_limit` is for the offline optimum, in seconds;
    the guarantee does not depend on it. With `out`, the certificate and its report are written into that folder,
    under the instance's `name`: by default that of its file.

    >>> result = certify("builtin:example-4.1", beta=1)
    >>> result.verdict, round(float(result.guarantee), 6), str(result.revenue)
    ('proved', 0.790151, '[3, 3]')
    """
    law, folder, level = certifiable_rule(beta, rule), output_folder(out), signed(confidence, "confidence")
    if not time_limit >= 0:
        raise InputError("the time limit must be 0 or more seconds")
    if not isinstance(instance, Instance):
        name, instance = name or str(instance), read_instance(instance, queries)
    elif queries is not None:
        raise InputError("queries order the keywords of a bid table; an Instance has its order already")
    algorithm, source = algorithm.lower(), _without_folder(name or "instance")
    stem = f"{_file_stem(source)}-{algorithm}"
    files = {"certificate": f"{stem}.cert.json", "markdown": f"{stem}.md", "pdf": f"{stem}.pdf"}
    if folder and algorithm in NAMES:
        _require_own(folder / files["markdown"], folder / files["pdf"])

    certificate = find_certificate(
        instance, algorithm, law, trials=trials, seed=seed, confidence=level, progress=progress
    )
    content = (json_text(certificate) + "\n").encode(errors="backslashreplace")  # JSON's escape for a lone surrogate
    if len(content) > MAX_BYTES:
        raise InputError(f"the certificate would pass the limit of {MAX_BYTES:,} bytes; certify fewer arrivals")
    result = check_and_explain(instance, certificate, time_limit)
    if folder is None:
        return result
    write_atomically(folder / files["certificate"], content)
    write_report(certification_report(result, source, files["certificate"]), folder, stem)
    return replace(result, files={kind: folder / file for kind, file in files.items()})


def _require_own(markdown: Path, pdf: Path) -> None:
    """An earlier report may be replaced, but not a user's own file that happens to have its name."""
    if os.path.exists(markdown) or os.path.exists(pdf):
        with suppress(InputError):
            if read_text(markdown, MAX_BYTES).startswith(f"# {TITLE}\n"):
                return
        taken = markdown if os.path.exists(markdown) else pdf
        raise InputError(f"{taken}: is in the way, and is not an earlier report; rename it or choose another --out")


def _without_folder(name: str) -> str:
    """A built-in instance's parameters may hold a slash, as in epsilon=1/4."""
    return name if name.startswith(PREFIX) else Path(name).name


def _file_stem(source: str) -> str:
    """A name that is safe in a shell and on every file system.

    >>> _file_stem("my bids.csv"), _file_stem("builtin:upper-bound,n=3")
    ('my-bids', 'upper-bound-n-3')
    """
    name = source.removeprefix(PREFIX) if source.startswith(PREFIX) else Path(source).stem
    return re.sub(r"[^\w.]+", "-", name)[:50].strip("-.") or "instance"
