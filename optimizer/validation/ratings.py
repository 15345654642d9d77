"""Published ISO 6336 ratings, against what `gearfront rate` gives for the same design."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import numpy as np

from optimizer.inputs.design import design_from_data
from optimizer.outputs.rating import rating_record
from optimizer.validation.comparison import Comparison

TOLERANCE = 0.001


def rating_cases() -> list[dict[str, Any]]:
    text = files("optimizer.validation").joinpath("ratings.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)["case"]


def rating_comparisons() -> Iterator[Comparison]:
    for case in rating_cases():
        record = rating_record(design_from_data(case["design"], "ratings.toml"))
        for key, published in case["published"].items():
            ours = np.ravel([mesh[key] for mesh in record["stages"][0]["meshes"]])
            tolerance = case.get("tolerance", {}).get(key, TOLERANCE)
            yield Comparison.of(case["source"], key, published, ours, tolerance)
