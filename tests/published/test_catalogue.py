"""Whole gearboxes against real ones, to the targets in docs/validation.md."""

import pytest

from tests.published import catalogue


def test_servo_gearboxes_of_one_stage_are_near_the_catalogues():
    table = catalogue.servo_table(most_stages=1)
    assert 0.5 <= table.mass.median() <= 1.1
    assert (table.efficiency.dropna().abs() <= 1.5).mean() >= 0.75
    assert (table.diameter.dropna() <= 1.1).mean() >= 0.75
    assert table.drag.dropna().between(1 / 3, 3).all()


@pytest.mark.parametrize("duty", catalogue.DUTIES)
def test_efficiency_is_not_bought_with_size(duty):
    spread = catalogue.mass_spread(*catalogue.DUTIES[duty])
    assert spread["times"] <= 5
    assert spread["with_warnings"] < 0.5
