"""A train's reach, against tooth sets enumerated here one by one."""

import math
from itertools import product

import pytest

from problems.space.options import Space
from problems.space.survey import Survey
from problems.trains.catalogue import find_train

TEETH = range(17, 33)
SPACE = Space(modules_mm=(1.0,), teeth=tuple(TEETH), planets=(3,))


def assembles(sun, planet, planet2, last, sign):
    room = (sun + planet) * math.sin(math.pi / 3) >= max(planet, planet2) + 2.5
    return room and (sun * planet2 + sign * planet * last) % (3 * math.gcd(planet, planet2)) == 0


def basic_ratios(sign):
    """|i0| of stepped planets between a sun and a ring (+1) or a second sun (-1)."""
    for sun, planet, planet2 in product(TEETH, repeat=3):
        last = sun + planet + sign * planet2
        if (sign > 0 or last in TEETH) and assembles(sun, planet, planet2, last, sign):
            yield planet * last / (sun * planet2)


PLAIN = [1 + 2 * p / s for s, p in product(TEETH, TEETH) if assembles(s, p, p, s + 2 * p, 1)]
STEPPED = [1 + i0 for i0 in basic_ratios(1)]
AA = [i0 for i0 in basic_ratios(-1) if i0 != 1]


@pytest.mark.parametrize(
    ("name", "least", "greatest"),
    [
        ("planetary", 1 + min(PLAIN), 1 + max(PLAIN)),
        ("stepped", min(STEPPED), max(STEPPED)),
        ("aa", min(1 / abs(1 - i0) for i0 in AA), max(1 / abs(1 - i0) for i0 in AA)),
        ("star+stepped", min(PLAIN) * min(STEPPED), max(PLAIN) * max(STEPPED)),
        ("closed-differential", (1 + min(PLAIN)) ** 2 - 1, (1 + max(PLAIN)) ** 2 - 1),
    ],
)
def test_the_reach_ends_at_the_extreme_tooth_sets(name, least, greatest):
    train = find_train(name)
    assert Survey(SPACE, 1e6, 0).reach(train) == pytest.approx((least, greatest))
    for ratio, inside in [(least, True), (greatest, True), (greatest * 1.0001, False)]:
        assert Survey(SPACE, ratio, 0).reaches(train) == inside
    assert not Survey(SPACE, least * 0.9999, 0).reaches(train)


def test_scheme_3_reaches_the_ratio_of_its_closed_form():
    i = 1 - max(AA)
    greatest = Survey(SPACE, 1e6, 0).reach(find_train("coaxial-2aa-3"))[1]
    assert greatest == pytest.approx(1 - 2 * i - 2 * (1 - i) * i)
