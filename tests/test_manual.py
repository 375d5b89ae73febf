"""Follow the pages for users as a reader would: save their files, run their commands, and compare the output."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest

BLOCK = re.compile(
    r"Save this as `(?P<file>[^`]+)`:\n\n```\w+\n(?P<content>.*?)```|```console\n(?P<session>.*?)```", re.S
)
COMMAND = re.compile(r"^\$ (.*?)(?:  # exit code (\d))?\n((?:(?!\$ ).*\n)*)", re.M)


@pytest.mark.parametrize(
    "page", ["README", "docs/tutorial", "docs/claims", "docs/notation", "docs/formulas", "docs/lp"]
)
def test_the_commands_print_what_the_page_shows(page, root, cli, tmp_path, monkeypatch):
    def run(program, *arguments):
        if program == "adwords-verify":
            done = cli(*arguments)
            return done.code, done.out + done.err
        done = subprocess.run([sys.executable, "-m", program, *arguments], capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    monkeypatch.chdir(tmp_path)
    text, commands = (root / f"{page}.md").read_text(encoding="utf-8"), 0
    for block in BLOCK.finditer(text):
        if block["file"]:
            (tmp_path / block["file"]).write_text(block["content"], encoding="utf-8")
        for command, code, shown in COMMAND.findall(block["session"] or ""):
            status, output = run(*shlex.split(command))
            assert status == int(code or 0), f"{command}\n{output}"
            assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), f"{command}\n{output}"
            commands += 1
    assert commands == text.count("\n$ ") > 0
