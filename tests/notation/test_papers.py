import tomllib

from verify.claims.reader import read_claims
from verify.prover.search import read_problem


def test_each_step_of_the_published_papers_is_read_as_its_strict_twin(outside_data):
    path = outside_data("inequalities/papers.toml")
    problems = {request.id: request.problem for request in read_claims(path).requests}
    assert len(problems) == len(tomllib.loads(path.read_text(encoding="utf-8"))["claim"])
    # These two twins are other formulas for the same step.
    twins = {name.removesuffix("-latex") for name in problems if name.endswith("-latex")} - {
        "mills-gordon",
        "steiner-ln4",
    }
    for name in sorted(twins):
        strict, latex = (read_problem(problems[each]).shown() for each in (name, f"{name}-latex"))
        assert [part.expr for part in latex] == [part.expr for part in strict], name
