"""The `train` and `input_link` keys: names as people type them."""

import re
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import PlainValidator

from optimizer.inputs.reading.fields import Text, fold, reader_of
from optimizer.inputs.reading.report import Report, listed, nearest, shown
from problems.trains.catalogue import (
    MOST_STAGES,
    SCHEMES,
    SINGLE_TRAINS,
    TRAIN_NAMES,
    Train,
    UnknownTrainError,
    find_train,
)

COUPLED = "coaxial-2aa-"


def train_name(value: Any) -> str:
    """The catalogue's spelling of a train's name. Raises ValueError if there is no such train."""
    text = reader_of(Text)(value)
    stages = [fold(stage) for stage in text.split("+")]
    name = "+".join(stages)
    if name in TRAIN_NAMES or (len(stages) <= MOST_STAGES and set(stages) <= set(SINGLE_TRAINS)):
        return name
    known = TRAIN_NAMES if len(stages) == 1 else SINGLE_TRAINS
    guesses = [nearest(stage, known) or "" for stage in stages]
    guessed = all(guesses) and len(stages) <= MOST_STAGES and not re.match(rf"{COUPLED}\d", name)
    hint = f' Did you mean "{"+".join(guesses)}"?' if guessed else ""
    others = [other for other in TRAIN_NAMES[len(SINGLE_TRAINS) :] if COUPLED not in other]
    raise ValueError(
        f"there is no train {shown(text)}.{hint} The trains are {listed(SINGLE_TRAINS, 'and')}, "
        f'alone or up to {MOST_STAGES} joined by "+"; {", ".join(others)}; and {COUPLED}1 to '
        f"{COUPLED}{len(SCHEMES)}."
    )


TrainName = Annotated[str, PlainValidator(train_name)]


def find_trains(
    names: Sequence[str], input_link: str | None, step_up: bool, report: Report
) -> tuple[Train, ...]:
    """Each named train once. `input_link` goes to those that have a choice of input."""
    link = input_link and fold(input_link).replace("-", "_")
    trains = []
    for name in dict.fromkeys(names):
        try:
            trains.append(find_train(name, link if name.startswith(COUPLED) else None, step_up))
        except UnknownTrainError as error:
            report.error("input_link", f"{error}. Choose one of those.")
            trains.append(find_train(name))
    return tuple(trains)


def has_input_choice(trains: Sequence[Train]) -> bool:
    return any(train.name.startswith(COUPLED) for train in trains)
