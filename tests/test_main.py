import subprocess
import sys

import pytest

# Starts the command as its script does, and presses Ctrl-C when it comes to import a module.
SCRIPT = """
import signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)

def plainly():
    signal.raise_signal(signal.SIGINT)

def in_an_extension():
    try:
        plainly()
    except KeyboardInterrupt:
        raise ImportError("initialization failed") from None

def in_a_finalizer():
    type("Lock", (), {{"__del__": lambda self: plainly()}})()
    time.sleep(0.3)

class Finder:
    def find_spec(self, name, *rest):
        if name == {module!r}:
            {press}()

sys.meta_path.insert(0, Finder())
sys.argv[1:] = ["simulate", "builtin:example-4.1"]
from verify.__main__ import main
main()
"""


def python(root, script):
    return subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(
    ("module", "press"),
    [("typer", "plainly"), ("typer", "in_a_finalizer"), ("typer", "in_an_extension"), ("numpy", "in_an_extension")],
)
def test_ctrl_c_during_start_up_ends_the_command_quietly(root, module, press):
    finished = python(root, SCRIPT.format(module=module, press=press))
    assert (finished.returncode, finished.stdout, finished.stderr) == (130, "", "")


def test_nothing_is_imported_before_the_guard(root):
    script = "import sys; before = set(sys.modules); import verify.__main__; print(*sorted(set(sys.modules) - before))"
    assert python(root, script).stdout.split() == ["verify", "verify.__main__", "verify.version"]
