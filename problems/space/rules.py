"""What a train's space leaves out, in sentences: a proof of its front covers nothing else."""

from collections.abc import Iterable, Iterator

from problems.gears import series
from problems.space import coaxial
from problems.space.stage_space import StageSpace
from problems.space.train_space import TrainSpace
from problems.trains.assembly import LARGEST_IMBALANCE
from problems.trains.catalogue import INTERNAL_PAIR, WOLFROM


def space_rules(space: TrainSpace) -> list[str]:
    """A design that `rate` passes, and the search never tried, breaks one of these."""
    stages = zip(space.stages, space.tooth_counts, strict=True)
    rules = [
        f"Stage {number}: {rule}"
        for number, (stage, counts) in enumerate(stages, 1)
        for rule in (_teeth(stage, counts), *_planets(stage), _shifts(stage), _sizes(stage))
    ]
    if len(space.train.stages) > 1:
        rules.append("No stage steps up in a reducer, or reduces in a train that steps up.")
        if "pair" in space.train.stages and space.space.teeth is None:
            rules.append(f"A pair's ratio is within {series.LARGEST_PAIR_RATIO:g} to 1.")
    for number, (low, high) in enumerate(space.shares, 1):
        rules.append(f"Stage {number}: its own ratio is from {low:.3g} to {high:.3g}.")
    return [*rules, "Every advisory check is met, of which a single rating only warns."]


def _listed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:.6g}" for value in values)


def _teeth(stage: StageSpace, counts: tuple[int, ...]) -> str:
    space, gapless = stage.space, counts[-1] - counts[0] == len(counts) - 1 > 0
    numbers = f"{counts[0]} to {counts[-1]}" if gapless else _listed(counts)
    text = f"external gears have {numbers} teeth"
    if space.few_teeth:
        plane = "the first plane" if stage.kind == WOLFROM else "each plane"
        text += f", the smallest in {plane} at most {coaxial.MAKER_SMALL_GEAR}"
    if any(mesh.internal for mesh in stage.kind.meshes) and space.few_teeth:
        text += f", and a ring at most {coaxial.MAKER_RING}"
    elif stage.kind == INTERNAL_PAIR:
        text += f", and the ring at most {coaxial.largest_ring(counts[-1])}"
    return text + ("; the counts of a mesh have no common factor." if space.hunting_teeth else ".")


def _planets(stage: StageSpace) -> Iterator[str]:
    space = stage.space
    if stage.kind.has_planets:
        alike = "clocked" if space.planets_clocked and stage.kind.steps == 2 else "identical"
        spaced = "equally spaced"
        if space.spacing != "equal":
            spaced = f"with a radial imbalance of at most {LARGEST_IMBALANCE:g}"
        yield f"there are {_listed(sorted(set(space.planets)))} {alike} planets, {spaced}."


def _shifts(stage: StageSpace) -> str:
    if not stage.space.profile_shift:
        return "no gear has a profile shift."
    shifted = [v.offsets for v in coaxial.variants(stage.kind, stage.space) if v.balanced]
    text = (
        f"a set {'' if stage.space.lean else 'is unshifted, or '}has the one split of shifts that "
        "balances sliding, with its meshes "
        f"opened by {', '.join('/'.join(map(str, offsets)) for offsets in shifted)} half modules"
    )
    if stage.centres:
        text += ", give or take half of one to meet the centre distance"
    if stage.kind == WOLFROM and not stage.space.lean:
        apart = coaxial.ONE_PIECE_DIFFERENCES
        text += (
            f"; a one-piece planet has rings {apart[0]} to {apart[-1]} teeth apart, each opened by"
        )
        text += f" up to {coaxial.ONE_PIECE_OFFSETS[1][-1]} either way"
    return text + "."


def _sizes(stage: StageSpace) -> str:
    space = stage.space
    text = f"the module is one of {_listed(stage.modules)} mm"
    if stage.kind.steps == 2:
        near = "the next larger" if space.proportions == "maker" else "the next on either side"
        given = space.modules2_mm and f"one of {_listed(space.modules2_mm)} mm"
        usual = "the same" if space.lean else f"the same or {near}"
        text += f", and the second plane's is {given or usual}"
    text += f"; ψ_ba is one of {_listed(stage.widths)}{', rounded up' * space.round_widths}"
    text += f"; the helix is one of {_listed(stage.helices)}°"
    if stage.largest_centre_mm < float("inf"):
        text += f"; the centre distance is at most {stage.largest_centre_mm:.4g} mm"
        text += ", except at the least module"
    return text + "."
