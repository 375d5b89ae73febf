import os
import subprocess
import sys

import pytest

CLAIMS = """[[claim]]
id = "true"
show = "e < 3"

[[claim]]
id = "false"
for = ["x in [0, 1]"]
show = "x > 0"

[[claim]]
id = "known-false"
show = "e > 3"
expect = "refuted"

[[claim]]
id = "stuck"
for = ["x in [-1, 1]"]
show = "log(x) < 1"

[[claim]]
id = "resting"
uses = ["false"]
show = "e < 3"
"""


@pytest.fixture
def run(tmp_path, root):
    def pytest_on(files, *options):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(root)}
        command = [sys.executable, "-m", "pytest", "-p", "verify.plugin", "-v", "--strict-markers", *options]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return pytest_on


def test_each_claim_is_a_test(run):
    done = run({"a.claims.toml": CLAIMS, "other.toml": "not even TOML"}, "-m", "claim")
    assert done.returncode == 1
    outcomes = {"true": "PASSED", "false": "FAILED", "known-false": "PASSED", "stuck": "FAILED", "resting": "FAILED"}
    for name, outcome in outcomes.items():
        assert f"a.claims.toml::{name} {outcome}" in done.stdout
    assert "confirmed by the kernel: x = 0" in done.stdout
    assert "a.claims.toml:5" in done.stdout


def test_a_selected_claim_still_rests_on_its_steps(run):
    done = run({"a.claims.toml": CLAIMS}, "a.claims.toml::resting")
    assert "1 failed" in done.stdout
    assert "rests on false" in done.stdout


@pytest.mark.slow
def test_a_slip_is_a_collection_error_without_a_traceback(run):
    done = run({"a.claims.toml": CLAIMS.replace("x > 0", "x? > 0")})
    assert done.returncode == 2
    assert "line 8, column 10" in done.stdout
    assert "reader.py" not in done.stdout


def test_other_projects_do_not_load_the_prover(run):
    loaded = "{m for m in sys.modules if m.startswith('verify.')}"
    light = f"import sys\ndef test(): assert {loaded} == {{'verify.plugin', 'verify.version'}}"
    assert run({"test_light.py": light}).returncode == 0
