"""report.html in headless Chromium, with the network off."""

import math
import os
import re
import shutil
from itertools import combinations

import pytest
from shapely import Point, Polygon

from optimizer.outputs.report.page import report_bytes
from problems.columns import DEFAULT_MINIMA

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = ["--disable-gpu", "--disable-3d-apis", "--disable-background-networking", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    lacking = pytest.fail if os.environ.get("GEARFRONT_REQUIRE_BROWSER") == "1" else pytest.skip
    stated = os.environ.get("GEARFRONT_CHROMIUM")
    path = next(filter(None, map(shutil.which, [stated] if stated else BROWSERS)), None)
    if path is None:
        lacking("no browser: put Chromium on PATH, or its path in GEARFRONT_CHROMIUM")
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        except Error as error:
            lacking(f"{path} does not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture
def open_report(browser, result_folder):
    """Open a result's report. The test fails on any error, dialog or further request."""
    context = browser.new_context(offline=True, reduced_motion="reduce")
    faults = []

    def open_page(result, width=1400):
        folder = result_folder(result)
        (folder / "report.html").write_bytes(report_bytes(result))
        address = (folder / "report.html").as_uri()
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 1900})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda r: r.url == address or faults.append(r.url))
        page.goto(address)
        settle(page)
        return page, folder

    yield open_page
    context.close()
    assert not faults


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def downloaded(page, button):
    with page.expect_download() as waiting:
        page.click(button)
    return waiting.value.path()


def listed_ids(page):
    return page.locator("#rows tbody td:first-child").all_inner_texts()


def test_brush_sort_and_download(open_report, planetary_result, csv_rows):
    page, folder = open_report(planetary_result)
    rows = csv_rows(folder / "pareto.csv")
    picture = "document.querySelector('#scatter canvas').toDataURL()"
    before = page.evaluate(picture)
    axis = page.locator("#parallel [data-key=mass_kg] .grip").bounding_box()
    page.mouse.move(axis["x"] + 16, axis["y"] + 0.3 * axis["height"])
    page.mouse.down()
    page.mouse.move(axis["x"] + 16, axis["y"] + 0.6 * axis["height"], steps=3)
    page.mouse.up()
    settle(page)
    low, high = (
        float(b.input_value()) for b in page.locator("#ranges [data-key=mass_kg] input").all()
    )
    kept = sorted((r for r in rows if low <= r["mass_kg"] <= high), key=lambda r: -r["efficiency"])
    assert 15 < len(kept) < len(rows)
    assert page.inner_text("#count") == f"{len(kept)} of {len(rows)} kept"
    assert page.evaluate(picture) != before

    page.click("#rows th[data-key=efficiency] button")
    assert listed_ids(page) == [row["design"] for row in kept[:15]]
    saved = downloaded(page, "#download-rows")
    assert csv_rows(saved) == kept
    assert set(saved.read_bytes().split(b"\n")) < set(
        (folder / "pareto.csv").read_bytes().split(b"\n")
    )

    page.mouse.click(axis["x"] + 16, axis["y"] + 20)
    page.fill("#ranges [data-key=efficiency] input >> nth=0", "99.4")
    page.keyboard.press("Enter")
    settle(page)
    assert page.inner_text("#count").startswith(f"{sum(r['efficiency'] >= 0.994 for r in rows)} of")
    page.fill("#ranges [data-key=mass_kg] input >> nth=1", "-1")
    page.keyboard.press("Enter")
    settle(page)
    assert listed_ids(page) == []
    page.click("#clear")
    settle(page)
    assert page.inner_text("#count").startswith(f"{len(rows)} of")


def test_a_click_on_a_point_shows_the_design(open_report, planetary_result, csv_rows, gearfront):
    page, folder = open_report(planetary_result)
    page.select_option("#y", "frequency_hz")
    page.select_option("#colour", "s1_planets")
    rows = csv_rows(folder / "pareto.csv")
    row = max(rows, key=lambda row: row["frequency_hz"])
    # The ring that marks the stiffest design is the highest on the plot.
    ring = min(
        (c.bounding_box() for c in page.locator("#scatter .pick").all()), key=lambda b: b["y"]
    )
    page.mouse.click(ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2)
    assert page.inner_text("#design").startswith(row["design"])

    limits = {name: limit for name, limit in DEFAULT_MINIMA.items() if name in row}
    tightest = min(limits, key=lambda name: row[name] / limits[name])
    assert f"min_{tightest}" in page.inner_text("#binding")
    assert f"{100 * (row[tightest] / limits[tightest] - 1):.1f} %" in page.inner_text("#binding")
    sun = page.locator(".dimensions tr").nth(1).locator("td").all_inner_texts()
    teeth, module = row["s1_z_sun"], row["s1_module_mm"]
    expected = [teeth, module, 0, *(module * (teeth + more) for more in (0, 2, -2.5))]
    assert list(map(float, sun[1:7])) == pytest.approx(expected, abs=1e-3)

    assert gearfront("pick", folder, "--design", row["design"]).status == 0
    offered = downloaded(page, "#download-design").read_bytes()
    assert offered == (folder / f"{row['design']}.toml").read_bytes()
    assert page.inner_text("#completeness") == "Not proven complete"
    assert "4,321" in page.inner_text("#rejected")
    assert "input_speed_rpm" in page.inner_text("#inputs")


def drawn_gears(view):
    """Each gear's metal as a polygon, in millimetres."""
    paths = view.evaluate(
        "v => [...v.querySelectorAll('.gear')].map(g => [g.dataset.gear, g.getAttribute('d')])"
    )
    for name, path in paths:
        teeth, rim = path[1:].split("Z", 1)
        shape = Polygon([tuple(map(float, point.split(","))) for point in teeth.split()])
        if rim:
            shape = Point(0, 0).buffer(float(re.match(r"M(\S+)", rim)[1]), 64) - shape
        yield name, shape


def test_every_train_is_drawn_in_mesh_and_to_scale(
    open_report, sampled_result, csv_rows, gearfront
):
    trains = ["pair+planetary", "stepped", "wolfrom", "aa", "closed-differential"]
    tables = "[space]\nprofile_shift = true\nhelix_deg = 12\nteeth = { min = 15, max = 42 }\n"
    tables += "[limits]\nself_braking = 'allow'\n[sweep]\npressure_angle_deg = [20, 23]"
    page, folder = open_report(sampled_result(trains, 15, each=1, tables=tables))
    rows = sorted(csv_rows(folder / "pareto.csv"), key=lambda row: row["inertia_kg_m2"])
    assert {row["train"] for row in rows} == set(trains)
    for index, row in enumerate(rows):
        page.locator("#rows tbody tr").nth(index).dispatch_event("click")
        diameters = []
        for number, stage in enumerate(page.locator(".stage").all(), 1):
            for view in stage.locator(".end").all():
                gears = list(drawn_gears(view))
                step = "2" if any(name == "planet2" for name, _ in gears) else ""
                module = row[f"s{number}_module{step}_mm"]
                mates = [shape for name, shape in gears if name.startswith(("planet", "wheel"))]
                assert len(mates) == row.get(f"s{number}_planets", 1)
                for (_, first), (_, second) in combinations(gears, 2):
                    assert first.intersection(second).area < 0.01 * module**2
                    if (first in mates) != (second in mates):
                        assert first.distance(second) < 0.02 * module
                apart = mates[0].centroid.distance(gears[0][1].centroid)
                assert apart == pytest.approx(row[f"s{number}_centre_distance_mm"], abs=0.01)
                corners = (point for _, shape in gears for point in shape.exterior.coords)
                diameters.append(2 * max(math.hypot(*point) for point in corners))
        assert max(diameters) == pytest.approx(row["outer_diameter_mm"], rel=2e-3)
        scales = page.eval_on_selector_all(".views svg", "all => all.map(s => s.getScreenCTM().a)")
        assert scales == pytest.approx([scales[0]] * len(scales), rel=1e-3)
        point = f"--where=sweep_pressure_angle_deg == {row['sweep_pressure_angle_deg']}"
        gearfront("pick", folder, "--design", row["design"], point)
        written = (folder / f"{row['design']}.toml").read_text(encoding="utf-8")
        assert page.text_content("#design-file") == written


def test_names_stay_text_on_a_narrow_screen(open_report, awkward_result):
    page, folder = open_report(awkward_result, width=380)
    assert page.inner_text("h1") == awkward_result.study.name
    page.select_option("#colour", "s1_material")
    names = page.locator("#legend span").all_inner_texts()
    assert set(names) == set(awkward_result.front["s1_material"])
    page.select_option("#add-axis", "s1_z_sun")
    page.select_option("#x", "s1_z_sun")
    page.check("#all-columns")
    saved = downloaded(page, "#download-rows").read_bytes()
    assert sorted(saved.split(b"\n")) == sorted((folder / "pareto.csv").read_bytes().split(b"\n"))
    assert page.locator("img").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_front_of_one_design_and_one_objective(open_report, sampled_result):
    result = sampled_result("pair", 3, each=1, tables="[search]\nobjectives = ['mass']")
    result.record["complete"] = True
    page, _ = open_report(result)
    assert listed_ids(page) == list(result.front["design"])
    assert page.inner_text("#completeness") == "Proven complete"
    assert "NaN" not in page.inner_html("main")
