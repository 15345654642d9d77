"""A study from three numbers."""

from collections.abc import Sequence
from typing import Any

from optimizer.inputs.any_train import ANY
from optimizer.inputs.reading.document import FORMAT

Quantity = float | str


def study_tables(
    ratio: Quantity,
    speed: Quantity,
    torque: Quantity,
    life: Quantity | None = None,
    train: str | Sequence[str] = ANY,
) -> dict[str, Any]:
    """The tables of a study in the newest format. They are not validated."""
    duty = {"ratio": ratio, "input_speed_rpm": speed, "output_torque_nm": torque}
    if life is not None:
        duty["life_h"] = life
    trains = train if isinstance(train, str) else list(train)
    return {"format": FORMAT, "train": trains, "duty": duty}
