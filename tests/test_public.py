import doctest
import re

import pytest

import verify

RELEASED = {
    *(
        "run",
        "list_claims",
        "show",
        "check",
        "prove",
        "lp",
        "simulate",
        "optimum",
        "certify",
        "design",
        "harden",
        "play",
    ),
    *("Instance", "read_instance", "from_arrays", "OnlineGPG", "Verdict", "InputError"),
}


def test_released_names_stay_and_are_documented(root):
    manual = (root / "docs" / "python.md").read_text(encoding="utf-8")
    assert set(verify.__all__) >= RELEASED
    for name in verify.__all__:
        assert getattr(verify, name).__name__ == name
        assert f"`{name}" in manual
    with pytest.raises(AttributeError):
        _ = verify.replay


def test_the_python_page_runs(root):
    result = doctest.testfile(str(root / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert (result.failed, bool(result.attempted)) == (0, True)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_in_the_manual_lead_somewhere(root):
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors(target), (page.name, path, anchor)
