"""The page in headless Chromium, which can reach nothing but the app."""

import io
import tomllib

import pytest
import trimesh

import gearfront
from optimizer.app.guard import MOST_UPLOAD_BYTES


@pytest.fixture
def page(browser, server):
    """The empty form. The test fails on any error, dialog or request to another address."""
    context = browser.new_context(viewport={"width": 1400, "height": 900}, reduced_motion="reduce")
    context.set_default_timeout(90_000)
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(f"http://127.0.0.1:{server.port}/"), refuse)
    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.goto(server.address)
    yield page
    alert = page.text_content("#alert")
    context.close()
    assert not faults
    assert not alert


def field(page, key):
    return page.locator(f'[id="{key}"]')


def fill(page, values):
    page.evaluate("document.querySelectorAll('#groups details').forEach(d => d.open = true)")
    for key, value in values.items():
        if isinstance(value, list):
            page.check(f'[name="{key}"][value="{value[0]}"]')
        else:
            field(page, key).fill(value)


def tab_to(page, selector):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("s => document.activeElement.matches(s)", selector):
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def downloaded(page, action):
    with page.expect_download() as waiting:
        action()
    return waiting.value.path().read_bytes()


def test_from_the_empty_form_to_an_stl_by_keyboard(page):
    keys = page.keyboard
    keys.type("4")
    for key, text in (("duty.input_speed_rpm", "1500"), ("duty.output_torque_nm", "12")):
        tab_to(page, f'[id="{key}"]')
        keys.type(text)
    keys.press("Enter")
    page.wait_for_selector("#take")

    report = page.frame_locator("#report iframe")
    tab_to(page, "iframe")
    keys.press("Tab")
    keys.press("Enter")
    assert report.locator("#shortlist tbody tr").nth(1).get_attribute("aria-selected") == "true"
    chosen = report.locator("#design").inner_text()
    for _ in range(2):
        keys.press("Shift+Tab")
    keys.press("Enter")
    page.wait_for_selector("#verdict.good")
    assert page.inner_text("#design-about").split()[0] == chosen.split()[0]
    assert page.locator("#picture [data-part]").count() > 5

    width = field(page, "stage[1].face_width_mm")
    narrow = float(width.input_value()) / 3
    tab_to(page, '[id="stage[1].face_width_mm"]')
    keys.type(f"{narrow:.2f}")
    keys.press("Enter")
    page.wait_for_selector("#verdict.bad")
    assert "safety" in page.inner_text("#broken")
    assert "was" in page.inner_text("#figures [data-key=bending_safety]")
    tab_to(page, "#undo")
    keys.press("Enter")
    page.wait_for_selector("#verdict.good")

    tab_to(page, "[data-form=stl]")
    mesh = trimesh.load(io.BytesIO(downloaded(page, lambda: keys.press("Enter"))), "stl")
    assert mesh.is_watertight
    assert mesh.volume > 0


def test_a_bad_value_is_shown_beside_its_field(page, quick):
    fill(page, quick | {"duty.life_h": "-5"})
    page.click("summary:has-text('Loads and life')")
    page.click("#start")
    page.wait_for_selector('[id="duty.life_h"][aria-invalid=true]:focus')
    assert "-5 is not positive" in field(page, "duty.life_h:error").inner_text()
    assert field(page, "duty.life_h").get_attribute("placeholder") == "10000 (default)"
    field(page, "duty.life_h").fill("500")
    page.keyboard.press("Tab")
    page.wait_for_selector("[aria-invalid=true]", state="detached")


def test_an_infeasible_duty_says_what_is_in_the_way(page, server, quick, finished_run):
    fill(page, quick | {"limits.max_mass_kg": "0.001"})
    page.click("#start")
    page.wait_for_selector("#obstacles li")
    (advice,) = page.locator("#obstacles li:visible").all_inner_texts()
    assert advice.startswith("Relax “Largest mass”")
    lightest = gearfront.load_result(server.home / finished_run).front["mass_kg"].min()
    assert float(advice.split()[-2]) == pytest.approx(lightest, rel=0.02)
    assert not (server.home / page.url.partition("#run=")[2]).exists()
    page.click("#revise")
    page.wait_for_selector("#start")
    assert field(page, "limits.max_mass_kg").input_value() == "0.001"


def test_a_run_outlives_a_reload_and_can_be_cancelled(page, server, endless):
    fill(page, endless)
    page.click("#start")
    page.wait_for_selector("#progress-note:has-text('candidates')")
    page.reload()
    page.click("#cancel")
    page.wait_for_selector("h1:has-text('cancelled')")
    assert [run for run in server.ask("/runs")["runs"] if run["state"] == "running"] == []
    assert not (server.home / page.url.partition("#run=")[2]).exists()


def test_a_study_and_its_log_are_opened_together(page):
    study = "format = 2\ntrain = 'planetary'\n[duty]\nratio = 5\nlog = 'data/rig.csv'\n"
    study += "[space]\nplanets = 3\nteeth = { min = 17, max = 90 }\n[search]\nseed = 7\n"
    log = "Time (s),Motor torque (Nm),Motor speed (rpm)\n"
    log += "".join(f"{n / 10},{2 + n % 3},{1000 + 500 * (n % 4)}\n" for n in range(120))
    files = {"rig.toml": study, "rig.csv": log}
    page.set_input_files(
        "#file",
        [{"name": n, "mimeType": "text/plain", "buffer": t.encode()} for n, t in files.items()],
    )
    page.wait_for_selector("#opened:has-text('Opened')")
    assert field(page, "duty.ratio").input_value() == "5"
    page.click("#start")
    page.wait_for_selector("#take")
    assert page.frame_locator("#report iframe").locator("#bins .bin").count() >= 3
    saved = tomllib.loads(downloaded(page, lambda: page.click("a:has-text('Study file')")).decode())
    assert saved["search"] == {"seed": 7}
    assert "log" not in saved["duty"]
    assert max(row["input_torque_nm"] for row in saved["duty"]["spectrum"]) == pytest.approx(4)


def test_a_file_that_is_too_large_is_not_sent(page, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(MOST_UPLOAD_BYTES + 1)
    page.set_input_files("#file", tmp_path / "huge.csv")
    assert "the limit is 100 MB" in page.inner_text("#alert:visible")
    page.reload()


def test_names_stay_text_on_a_narrow_screen(finished_run, page, server):
    def fits():
        return page.evaluate("document.documentElement.scrollWidth") <= 380

    page.set_viewport_size({"width": 380, "height": 700})
    fill(page, {"duty.life_h": "<img src=x onerror=alert(1)>"})
    page.click("#start")
    assert "<img" in page.inner_text(".error:has-text('is not')")
    assert fits()
    page.click("#runs a:has-text('<img src=x onerror=alert(1)> 钢')")
    page.wait_for_selector("#take")
    assert fits()
    table = downloaded(page, lambda: page.click("text=Designs (CSV)"))
    assert table == (server.home / finished_run / "pareto.csv").read_bytes()
    page.click("#take")
    page.click("text=Calculation sheet")
    assert "<img" in page.inner_text("#sheet")
    assert fits()
    assert page.locator("img").count() == 0
