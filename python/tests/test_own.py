"""A function as a rack, and algorithms of one's own."""

import copy
import math
import pickle

import numpy as np
import pytest

from evolute_gears import Design, InputError

PAIR = {"z1": 30, "z2": 60, "module": 3, "torque": 100}


def cubic(x):
    return 0.33 * x + 0.06 * x**3


def test_a_function_is_a_rack():
    exact = Design(coefficients=[0.33, 0, 0.06], **PAIR)
    written = Design(formula="a*x + b*x^3", parameters={"a": 0.33, "b": 0.06}, **PAIR)
    own = Design(formula=cubic, **PAIR)
    for design in written, own, exact.with_rack(lambda x: cubic(x)), pickle.loads(pickle.dumps(own)):
        assert design.load().max_pressure_mpa == pytest.approx(exact.load().max_pressure_mpa, rel=1e-8)
    deeper = [design.replace(addendum=1.3).mesh().contact_ratio.transverse for design in (own, exact)]
    assert deeper[0] == pytest.approx(deeper[1], abs=1e-9)
    assert "points" not in own.replace(kind="sine").replace(addendum=0.9)
    assert eval(repr(written)) == written
    with pytest.raises(InputError, match="not finite"):
        Design(formula=lambda x: math.nan)


def test_a_function_is_in_modules_whatever_unit_the_points_had():
    heights = np.linspace(-3.75, 3.75, 30)
    in_mm = Design(points=np.column_stack([heights, 0.36 * heights]), points_unit="mm", **PAIR)
    wanted = pytest.approx(Design(formula=cubic, **PAIR).mesh().contact_ratio.transverse)
    assert in_mm.with_rack(cubic).mesh().contact_ratio.transverse == wanted
    assert in_mm.replace(coast={"formula": cubic}).mesh().coast.contact_ratio.transverse == wanted


def bisect(f, low, high):
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle)[0] < 0 else (low, middle)
    return low


def test_own_algorithms_join_the_bench():
    angle = math.radians(20)

    def roll(cutting):
        return np.sqrt(cutting.radii**2 - (cutting.teeth / 2 * math.cos(angle)) ** 2)

    def line(cutting):
        along = roll(cutting) - cutting.teeth / 2 * math.sin(angle)
        point = cutting.flank(0)
        assert point == (point.offset, point.slope, point.bend)
        return np.outer(along, [math.cos(angle), point.slope * math.cos(angle)])

    bench = Design(pressure_angle=20, z1=40, z2=80, kind="involute").methods(
        rack={"straight": lambda: (lambda x: x * math.tan(angle), 1), "broken": lambda: 1 / 0},
        tooth=lambda cutting: np.full(len(cutting.radii), cutting.thickness / cutting.teeth),
        line_of_action=line,
        tip_crossing=bisect,
    )
    own = {trial.method: trial for trial in bench.trials if "Python" in trial.setting}
    assert all(own[name].error_modules < 1e-12 for name in ("straight", "line", "bisect"))
    assert own["<lambda>"].error_modules > 0.1
    assert (own["bisect"].evaluations, own["line"].evaluations) == (50, 1)
    assert "ZeroDivisionError" in own["broken"].failure


def test_an_exception_in_a_built_rack_is_its_failure_and_ctrl_c_stops():
    trials = Design().methods(rack={"broken": lambda: lambda x: 1 / 0}).trials
    assert "ZeroDivisionError" in next(trial for trial in trials if trial.method == "broken").failure

    heights = []

    def interrupted(x):
        heights.append(x)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Design().methods(rack=lambda: interrupted)
    assert len(heights) == 1


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, Design, Design.resolved, Design.replace])
def test_a_copy_keeps_its_function(copied):
    deeper = copied(Design(formula=lambda x: cubic(x), **PAIR)).replace(addendum=1.3)
    assert deeper["points"][-1] == pytest.approx([1.55, cubic(1.55)])


def test_a_design_made_from_another_samples_its_function_again():
    own = Design(formula=cubic, **PAIR)
    assert Design(own, addendum=1.3) == own.replace(addendum=1.3)


def test_complex_values_are_refused():
    for function in (lambda x: 0.36 * x + 0.01 * x**2.5, lambda x: 0.36 * x + 0.01 * np.emath.sqrt(x)):
        with pytest.raises(InputError, match="no real number"):
            Design(formula=function)
    assert Design(formula=lambda x: complex(cubic(x))) == Design(formula=cubic)
    with pytest.raises(InputError, match="coefficients"):
        Design(coefficients=[0.3, np.complex128(0.1j)])
    bench = Design(z1=40, z2=80).methods(
        rack=lambda: lambda x: np.complex128(0.36 * x + 1j),
        tooth=lambda cutting: 1j * cutting.radii,
        tip_crossing=lambda f, low, high: np.complex128(low + 1j),
    )
    assert ["complex" in trial.failure for trial in bench.trials if "Python" in trial.setting] == [True] * 3
