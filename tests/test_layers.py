"""The toolkit stands apart from the domain and the paper. import-linter cannot see this: api/ may import both."""

import subprocess
import sys

import pytest

CALLS = {
    "prove": "verify.prove('exp(x) >= 1 + x', ranges='x in [0, 1]', out=sys.argv[1])",
    "lp": "verify.lp('examples/msvv-5.lp', show='optimum < 1/e', out=sys.argv[1])",
}


@pytest.mark.parametrize("name", CALLS)
def test_a_users_own_proof_loads_nothing_of_adwords_or_the_paper(name, root, tmp_path):
    script = f"import sys, verify; assert {CALLS[name]}; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, tmp_path], cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    ours = [module for module in done.stdout.split() if module.startswith("verify.")]
    assert "verify.report.pdf" in ours
    assert [module for module in ours if {"adwords", "paper"} & set(module.split("."))] == []
