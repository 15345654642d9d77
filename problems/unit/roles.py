"""Where each link of a stage leads: through which side, inside which other shaft, and to what."""

from dataclasses import dataclass
from functools import cache

from problems.trains.catalogue import Train, is_planet, is_ring

LEFT, RIGHT = -1, 1  # the sides towards the input and towards the output


@dataclass(frozen=True)
class Exit:
    """A link's shaft, where it leaves its stage."""

    link: str
    side: int
    role: str  # "input", "output", or "joint" if it only joins another stage
    shared: bool  # whether it goes on into another stage, which bears it too

    @property
    def external(self) -> bool:
        return self.role != "joint"


@dataclass(frozen=True)
class Roles:
    exits: tuple[Exit, ...]  # on each side from the innermost outwards
    held: tuple[str, ...]
    idle: tuple[str, ...]
    first: bool  # whether it is the first stage, or the last
    last: bool

    def on(self, side: int) -> tuple[Exit, ...]:
        return tuple(way for way in self.exits if way.side == side)

    def side_of(self, link: str) -> int | None:
        return next((way.side for way in self.exits if way.link == link), None)


def _depth(train: Train, way: Exit) -> int:
    """Coupled sets have their outer joint outside. Elsewhere a sun is inside, a ring outside."""
    if train.joint:
        return way.external
    return 0 if way.link.startswith("sun") else 1 if way.link == "carrier" else 2


@cache
def roles_of(train: Train, index: int) -> Roles:
    exits, held, idle = [], [], []
    for link in train.sets[index].links:
        number = train.shaft_of((index, link))
        if number is None:
            held.append(link)
            continue
        others = [stage for stage, _ in train.shafts[number] if stage != index]
        role = "input" if number == 0 else "output" if number <= len(train.outputs) else "joint"
        if others:
            side = RIGHT if others[0] > index else LEFT
        elif role == "joint":
            idle.append(link)
            continue
        elif train.joint:
            side = RIGHT if index else LEFT
        else:
            side = LEFT if role == "input" else RIGHT
        exits.append(Exit(link, side, role, bool(others)))
    exits.sort(key=lambda way: _depth(train, way))
    return Roles(tuple(exits), tuple(held), tuple(idle), index == 0, index == len(train.sets) - 1)


def part_names(train: Train) -> list[str]:
    """Those that a file may state. One name covers a shaft's bearings, or a housing's halves."""
    names = []
    for index, kind in enumerate(train.sets):
        roles, planets = roles_of(train, index), list(filter(is_planet, kind.gears))
        parts = ["housing", *kind.links, *(("planet", "pin") if planets else ())]
        parts += [f"{link}_bearing" for link in (*planets, *roles.idle)]
        for way in roles.exits:
            parts += [f"{way.link}_shaft", f"{way.link}_bearing"]
            parts += [f"{way.link}_seal"] * way.external + [f"{way.link}_bell"] * is_ring(way.link)
        names += [f"s{index + 1}_{part}" for part in parts]
    return names
