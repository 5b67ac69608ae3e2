import cmath
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossbuck_fw.fixed import ONE, Phasor, div, mul, root

values = st.integers(-200 * ONE, 200 * ONE)
points = st.builds(cmath.rect, st.floats(0.01, 100), st.floats(-3.1, 3.1))


@given(values, values)
def test_a_product_is_right_to_the_last_bit_or_saturates(a, b):
    exact = a * b / ONE
    if abs(exact) < 240 * ONE:
        assert abs(mul(a, b) - exact) <= 1
    else:
        assert 239 * ONE < mul(a, b) * math.copysign(1, exact) < 2**29


@given(values, st.integers(0, 2**30 - 1))
def test_a_quotient_is_right_to_the_last_bit_or_saturates(a, b):
    exact = abs(a) * ONE / b if b else math.inf
    assert abs(abs(div(a, b)) - min(exact, 256 * ONE)) <= 1
    assert div(a, b) * a >= 0


@given(st.integers(0, 2**30 - 1))
def test_a_root_is_exact(a):
    assert root(a) == math.isqrt(a * ONE)


@given(points)
def test_complex_functions_agree_with_floating_point(point):
    log, square_root, exact = Phasor(point), Phasor(point), Phasor(point).as_complex()
    assert log.magnitude() / ONE == pytest.approx(abs(exact), rel=3e-6, abs=4e-6)
    log.take_log()
    square_root.take_root()
    assert abs(log.as_complex() - cmath.log(exact)) < 1e-5 + 4e-6 / abs(exact)
    assert abs(square_root.as_complex() - cmath.sqrt(exact)) < 5e-5
