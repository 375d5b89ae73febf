"""The pytest plugin: each claim of a file `*.claims.toml` is a test.

pytest loads this module in every project that shares the environment, so the prover is imported only for a claim file.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from verify.claims.model import Claim, Result


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: a claim of a *.claims.toml file, checked by adwords-verify")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "_ClaimFile | None":
    return _ClaimFile.from_parent(parent, path=file_path) if file_path.name.lower().endswith(".claims.toml") else None


class _ClaimFile(pytest.File):
    def collect(self) -> Iterator["_ClaimItem"]:
        from verify.api.prove import claim_of
        from verify.claims.reader import read_claims
        from verify.cli.output import printable
        from verify.kernel.errors import InputError

        try:
            requests = read_claims(self.path).requests
            self._claims: dict[str, Claim] = {request.id: claim_of(request) for request in requests}
        except InputError as error:
            raise self.CollectError(printable(str(error))) from None
        self._results: dict[str, Result] = {}
        for request in requests:
            yield _ClaimItem.from_parent(self, name=request.id, file=self, line=request.line)

    def result(self, name: str) -> "Result":
        """Check a claim after those that it uses, each of them once, whichever tests were selected."""
        from verify.claims.model import Context, conclude
        from verify.claims.runner import dependency_order, with_steps

        for claim in dependency_order(with_steps([name], self._claims)):
            if claim.id not in self._results:
                used = {each: self._results[each] for each in claim.uses}
                self._results[claim.id] = conclude(claim, claim.check(Context(used)), used)
        return self._results[name]


class _ClaimItem(pytest.Item):
    def __init__(self, *, file: _ClaimFile, line: int, **options: Any) -> None:
        super().__init__(**options)
        self._file, self._line = file, line
        self.add_marker("claim")

    def runtest(self) -> None:
        from verify.claims.explain import summary
        from verify.cli.output import printable

        result = self._file.result(self.name)
        self.user_properties.append(("verdict", result.verdict.value))
        if not result.as_expected:
            pytest.fail(printable(f"{summary(result)}\n{self.location[0]}:{self._line}"), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self._line - 1, f"claim {self.name}"
