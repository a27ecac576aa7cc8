"""The scripts of examples/python, run as their users would run them."""

import runpy
import sys
from pathlib import Path

import mpmath
import pytest


@pytest.fixture
def printed(monkeypatch, capsys):
    def run(name, size):
        monkeypatch.setattr(sys, "argv", [name, str(size)])
        runpy.run_path(str(Path(__file__).parents[3] / "examples" / "python" / name), run_name="__main__")
        return capsys.readouterr().out.split()[-1]

    return run


def test_flat_gaussians(printed):
    assert float(printed("flat_gaussians.py", 6)) > 1e-3
    assert float(printed("flat_gaussians.py", 10)) < 1e-5


def test_ground_state(printed):
    assert printed("ground_state.py", 40).startswith("1.06036209048418289964")


def test_gauss_quadrature(printed):
    with mpmath.workdps(60):
        assert printed("gauss_quadrature.py", 30) == mpmath.nstr(mpmath.si(1), 50)
