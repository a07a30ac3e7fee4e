"""The manual's examples run, and it mentions every public name."""

import doctest
import re

from support import ROOT

import twosided

PAGE = ROOT / "docs/python.md"


def test_examples():
    # A closing fence would be read as expected output.
    text = re.sub(r"(?m)^```.*", "", PAGE.read_text())
    examples = doctest.DocTestParser().get_doctest(text, {}, PAGE.name, str(PAGE), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 10
    assert not failed


def test_every_method_and_function_is_mentioned():
    functions = [name for name in twosided.__all__ if name.islower()]
    methods = [name for name in dir(twosided.Market) if not name.startswith("_")]
    text = PAGE.read_text()
    assert [name for name in functions + methods if not re.search(rf"[`.]{name}\b", text)] == []
