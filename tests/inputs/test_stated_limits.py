import pytest

from tests.inputs.oversized import CASES, refusals

pytest.importorskip("resource", reason="a memory cap needs a Unix system")


def test_each_limit_is_refused_under_a_memory_cap(tmp_path):
    outcomes = refusals(tmp_path)
    expected = {name: cause for name, (_, _, cause) in CASES.items()}
    expected |= {"packed": "unpacks", "long workbook": "500,000"}
    for name, cause in expected.items():
        message = outcomes[name][0]
        assert cause in message, name
        assert len(message) < 30_000, name
