"""The exported files are read back, and their gears are turned through a mesh cycle."""

import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely
import tomli_w

TOLERANCE = 0.001  # mm, of each outline
BACKLASH = 0.1


def stage(module, module2=None, **keys):
    second = {"module2_mm": module2} if module2 else {}
    return {"module_mm": module, "face_width_mm": 10 * module, **second, **keys}


def teeth(*counts, gears="sun planet ring"):
    return dict(zip(gears.split(), counts, strict=True))


def pair(*counts):
    return teeth(*counts, gears="pinion wheel")


WOLFROM, STEPPED = "sun planet ring planet2 ring2", "sun planet planet2 ring"
AA = "sun planet planet2 sun2"
DESIGNS = {
    "spur": ("pair", stage(2, teeth=pair(20, 41))),
    "undercut": ("pair", stage(2, teeth=pair(11, 40))),
    "shifted": ("pair", stage(3, teeth=pair(12, 25), shift=pair(0.5, 0.3))),
    "helical": ("pair", stage(2, teeth=pair(17, 38), shift=pair(0.3, -0.5), helix_deg=30)),
    "25 degrees": ("pair", stage(1, teeth=pair(14, 30), pressure_angle_deg=25)),
    "planetary": ("planetary", stage(2, teeth=teeth(22, 23, 68))),
    "five helical planets": ("star", stage(2, teeth=teeth(31, 24, 79), planets=5, helix_deg=20)),
    "rounded shifts": (
        "planetary",
        stage(
            4.5,
            teeth=teeth(19, 17, 56),
            shift=teeth(0.617, 0.806, -0.502),
            centre_distance_mm=86.3,
        ),
    ),
    "stepped": ("stepped", stage(2, 2.5, teeth=teeth(18, 32, 20, 60, gears=STEPPED))),
    "stepped, coprime": ("stepped", stage(2, teeth=teeth(20, 31, 22, 73, gears=STEPPED))),
    "aa": ("aa", stage(2, teeth=teeth(31, 23, 20, 34, gears=AA), planets=3)),
    "wolfrom": ("wolfrom", stage(2, teeth=teeth(19, 23, 65, 20, 62, gears=WOLFROM))),
    "internal pair": ("internal-pair", stage(2, teeth=teeth(19, 50, gears="pinion ring"))),
    "even pinion": ("internal-pair", stage(2, teeth=teeth(20, 47, gears="pinion ring"))),
    "stepped star": ("stepped-star", stage(2, teeth=teeth(20, 31, 22, 73, gears=STEPPED))),
    "unequal": ("planetary", stage(2, teeth=teeth(27, 22, 71), planets=4, spacing="any")),
    "clocked": (
        "wolfrom",
        stage(2, teeth=teeth(19, 23, 65, 21, 63, gears=WOLFROM), planets_clocked=True),
    ),
    "one-piece wolfrom": (
        "wolfrom",
        stage(
            2,
            teeth=teeth(24, 24, 72, 24, 75, gears=WOLFROM),
            shift=teeth(0.1867, 0.35, -0.8867, 0.35, 0.4743, gears=WOLFROM),
        ),
    ),
}


def read_dxf(path):
    document = ezdxf.readfile(path)
    assert document.units == ezdxf.units.MM
    assert not document.audit().has_errors
    layers = {}
    for line in document.modelspace().query("LWPOLYLINE"):
        assert line.closed
        points = np.array(line.get_points("xy"))
        layers.setdefault(line.dxf.layer, []).append(points @ [1, 1j])
    return layers


def read_svg(path):
    svg = ElementTree.parse(path).getroot()
    assert [svg.get("width"), svg.get("height")] == [
        f"{size}mm" for size in svg.get("viewBox").split()[2:]
    ]
    return {
        group.get("id"): [
            np.array(re.findall(r"([-\d.]+),([-\d.]+)", path.get("d").split("Z")[0]), float)
            @ [1, -1j]
            for path in group
        ]
        for group in svg
        if re.match(r"s\d_", group.get("id"))
    }


@pytest.fixture
def export(gearfront, tmp_path):
    def run(train, *stages, suffix="svg", backlash=BACKLASH):
        duty = {"input_speed_rpm": 1000, "input_torque_nm": 1}
        design, target = tmp_path / "design.toml", tmp_path / f"gears.{suffix}"
        design.write_text(tomli_w.dumps({"train": train, "duty": duty, "stage": list(stages)}))
        outcome = gearfront("export", design, "-o", target, "--backlash-mm", backlash)
        assert outcome.status == 0, outcome.err
        return (read_dxf if suffix == "dxf" else read_svg)(target)

    return run


def turned(points, angle):
    """About the gear's own axis, which is the mean of its corners."""
    points = points.mean() + (points - points.mean()) * np.exp(1j * angle)
    return shapely.linearrings(points.real, points.imag)


def meshes(layers, given, number=1):
    """Each central gear with its mates, its signed tooth count, and its reference radius."""
    z = given["teeth"]
    for gear in z.keys() - {"planet", "planet2", "wheel", "pinion" if "ring" in z else ""}:
        second = gear.endswith("2") or (gear == "ring" and "planet2" in z and "ring2" not in z)
        mate = "wheel" if gear == "pinion" else "planet2" if second else "planet"
        mate = mate if mate in z else "pinion"
        module = given.get("module2_mm" if second else "module_mm", given["module_mm"])
        radius = module * z[gear] / 2 / np.cos(np.radians(given.get("helix_deg", 0)))
        count = -z[gear] if gear.startswith("ring") else z[gear]
        (central,) = layers[f"s{number}_{gear}"]
        yield central, layers[f"s{number}_{mate}"], count, z[mate], radius


def assert_meshes(layers, given, number=1, steps=8):
    """With the carrier held, each flank comes within the backlash of its mate and never cuts it."""
    for central, mates, count, mate_count, radius in meshes(layers, given, number):
        assert len(mates) == (1 if "pinion" in given["teeth"] else given.get("planets", 3))
        metal = shapely.Polygon(turned(central, 0))
        assert metal.is_valid
        for mate in mates:
            planet = shapely.Polygon(turned(mate, 0))
            assert planet.is_valid
            assert metal.contains(planet) if count < 0 else metal.disjoint(planet)
        # Both outlines may be off by their tolerance, measured across the flank.
        slack = 2.5 * TOLERANCE
        for pitches in np.arange(steps) / steps:
            rings = [turned(mate, -2 * np.pi * pitches / mate_count) for mate in mates]
            shapely.prepare(rings)
            for way in (-1, 1):
                for travel, touches in ((-slack, False), (slack + BACKLASH / 20, True)):
                    angle = 2 * np.pi * pitches / count + way * (BACKLASH / 2 + travel) / radius
                    assert np.all(shapely.intersects(rings, turned(central, angle)) == touches)


@pytest.mark.parametrize("name", DESIGNS)
def test_gears_turn_without_overlap_and_touch_within_the_backlash(export, name):
    train, given = DESIGNS[name]
    assert_meshes(export(train, given), given)


@pytest.mark.parametrize("name", ["helical", "stepped"])
def test_svg_and_dxf_hold_the_same_outlines(export, name):
    dxf, svg = (export(*DESIGNS[name], suffix=suffix) for suffix in ("dxf", "svg"))
    assert list(dxf) == list(svg)
    for layer, copies in dxf.items():
        np.testing.assert_allclose(svg[layer], copies, rtol=0, atol=2e-6)


@pytest.mark.parametrize("name", ["spur", "planetary", "rounded shifts"])
def test_without_backlash_gears_overlap_by_no_more_than_the_chord_tolerance(export, name):
    train, given = DESIGNS[name]
    for central, mates, count, mate_count, _ in meshes(export(train, given, backlash=0), given):
        for pitches in np.arange(6) / 6:
            metal = shapely.Polygon(turned(central, 2 * np.pi * pitches / count))
            mate = shapely.Polygon(turned(mates[-1], -2 * np.pi * pitches / mate_count))
            shared = mate - metal if count < 0 else mate & metal
            assert shared.buffer(-TOLERANCE / 2).is_empty


@pytest.mark.parametrize("name", ["stepped", "stepped, coprime", "aa", "wolfrom"])
def test_stepped_planets_are_one_part(export, name):
    """Some turn of each planet on its pin lays both its gears on those of the first planet."""
    train, given = DESIGNS[name]
    layers, z = export(train, given), given["teeth"]

    def phase(points, count):
        about_axis = points - points.mean()
        wave = np.sum(np.abs(about_axis) ** 8 * (about_axis / np.abs(about_axis)) ** count)
        return wave / abs(wave)

    first, second = (
        [phase(points, z[gear]) for points in layers[f"s1_{gear}"]]
        for gear in ("planet", "planet2")
    )
    for own, other in zip(first, second, strict=True):
        turns = (np.angle(own / first[0]) + 2 * np.pi * np.arange(z["planet"])) / z["planet"]
        assert np.abs(second[0] * np.exp(1j * z["planet2"] * turns) - other).min() < 1e-4
    pins = [[points.mean() for points in layers[f"s1_{gear}"]] for gear in ("planet", "planet2")]
    np.testing.assert_allclose(np.diff(pins[0]), np.diff(pins[1]), atol=1e-6)


@pytest.mark.parametrize(
    ("train", "names"),
    [
        ("pair+stepped+star", ("shifted", "stepped", "planetary")),
        ("closed-differential", ("planetary", "planetary")),
        ("coaxial-2aa-8", ("aa", "aa")),
    ],
)
def test_every_stage_is_drawn_and_clear_of_the_others(export, train, names):
    stages = [DESIGNS[name][1] for name in names]
    layers = export(train, *stages)
    edge = -np.inf
    for number, given in enumerate(stages, 1):
        assert_meshes(layers, given, number, steps=1)
        x = np.concatenate([np.ravel(layers[f"s{number}_{gear}"]) for gear in given["teeth"]]).real
        assert x.min() > edge
        edge = x.max()
