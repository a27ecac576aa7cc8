import doctest
import re
from pathlib import Path

import mpmath
import pytest

import rnsfp


@pytest.mark.parametrize(("name", "fewer"), [("README.md", 3), ("docs/python.md", 10), ("docs/python-from-numpy.md", 10)])
def test_the_manuals_examples(name, fewer):
    page = Path(__file__).parents[3] / name
    text = re.sub(r"(?m)^```.*", "", page.read_text(encoding="utf-8"))
    with mpmath.workprec(53):
        result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
    assert result.attempted > fewer
    assert not result.failed


def test_the_packages_example():
    assert tuple(doctest.testmod(rnsfp)) == (0, 3)
