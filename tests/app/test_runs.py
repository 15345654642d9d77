"""Runs and their designs, as the server gives them."""

import tomllib

import psutil
import pytest

import gearfront


def fields(rating):
    return {field["key"]: float(field["value"]) for field in rating["fields"]}


def test_a_run_is_what_the_commands_give(server, finished_run):
    folder = server.home / finished_run
    again = gearfront.run(folder / "study.toml")
    assert list(gearfront.load_result(folder).front["design"]) == list(again.front["design"])
    assert again.record["format"] == 2
    design = again.pick(again.front["design"][1])
    assert server.send(f"/runs/{finished_run}/export", {"row": 1}) == (200, design.text.encode())
    sheet = server.ask(f"/runs/{finished_run}/rate", {"row": 1})["sheet"]
    assert sheet == gearfront.rate(design).sheet


def test_changed_teeth_still_mesh(server, finished_run):
    path = f"/runs/{finished_run}"
    before = fields(server.ask(f"{path}/rate", {}))
    sun, ring = (before[f"stage[1].teeth.{gear}"] for gear in ("sun", "ring"))
    edits = {"stage[1].teeth.sun": f"{sun - 1:g}"}
    rating = server.ask(f"{path}/rate", {"edits": edits})
    assert fields(rating)["stage[1].shift.ring"] != before["stage[1].shift.ring"]
    assert "cannot be spaced equally" in rating["warnings"][0]
    design = tomllib.loads(server.send(f"{path}/export", {"edits": edits})[1].decode())
    assert gearfront.rate(design)["ratio"] == pytest.approx(1 + ring / (sun - 1))


@pytest.mark.parametrize("text", ["0", "-3", "x", "1e308", "17.5"])
def test_a_bad_change_is_explained_beside_its_field(server, finished_run, text):
    key = "stage[1].teeth.sun"
    rating = server.ask(f"/runs/{finished_run}/rate", {"edits": {key: text}})
    assert [problem["field"] for problem in rating["problems"]] == [key]


def test_a_restart_finds_finished_runs_and_a_stop_ends_the_others(
    server, finished_run, start_server, endless
):
    with start_server(server.home.parent) as second:
        assert second.token != server.token
        assert finished_run in [run["id"] for run in second.ask("/runs")["runs"]]
        assert second.ask(f"/runs/{finished_run}/rate", {})["passes"]
        assert second.ask(f"/runs/{finished_run}/form")["values"]["duty.ratio"] == "5"
        unfinished = second.ask("/runs", endless)["id"]
        children = psutil.Process(second.process.pid).children()
    alive = psutil.wait_procs(children, timeout=10)[1]
    assert children
    assert [child for child in alive if child.status() != "zombie"] == []
    assert not (server.home / unfinished).exists()
