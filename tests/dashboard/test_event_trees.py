import pytest

from hydrorisk_core.study import files
from tests.driver import expect

TREE = "dams.middle.structures.monolith.modes.spillway_erosion.steps"
PASTED = "Step\tPool (m)\tLikeliest\nLining fails\t245\t0.0001\n\t258\t0.01\nThe pool is lost\t\t0.5\n"


def test_an_outline_withholds_the_verdict_until_a_tree_is_pasted_which_a_slider_then_moves(visit):
    visitor = visit("event_trees")
    visitor.choose("Dam", "Middle Dam")
    visitor.click("Add an event tree to Tallest monolith")
    visitor.click("Spillway erosion", "menuitem")
    expect(visitor.verdict).to_contain_text("Middle Dam has no verdict")
    expect(visitor.page.locator(".js-plotly-plot").first).to_contain_text("?")
    visitor.page.get_by_text("Event tree: upload or paste").click()
    visitor.paste(TREE, PASTED)
    expect(visitor.verdict).to_contain_text("Middle Dam is within its limit")
    expect(visitor.page.get_by_text("At this load it fails with probability 5.00 × 10⁻⁵")).to_be_visible()
    visitor.fill({"Evidence": "Cores of 2021"})
    saved = files.loads(visitor.saved().decode()).dams["middle"].structures["monolith"].modes["spillway_erosion"]
    assert [(key, step.evidence) for key, step in saved.steps.items()] == [
        ("lining_fails", "Cores of 2021"),
        ("the_pool_is_lost", ""),
    ]
    visitor.type(f"{TREE}.lining_fails.factor", "20")
    expect(visitor.verdict).to_contain_text("Middle Dam misses its limit")
    assert not visitor.errors


@pytest.mark.thorough
def test_a_dam_with_a_pool_curve_starts_with_no_made_up_floods(visit):
    visitor = visit("")
    visitor.open_example(None)
    visitor.fill({"Name of the dam": "Bank"})
    visitor.pick("Embankment")
    visitor.page.get_by_text("I have its pool-frequency curve").click()
    visitor.pick("II")
    visitor.click("Start this dam")
    visitor.paste("dams.bank.pool_frequency.curve", "Pool (m),AEP\n100,0.9\n106,1e-7\n")
    dam = files.loads(visitor.saved().decode()).dams["bank"]
    assert (len(dam.pool_frequency.curve), dam.floods, dam.reservoir, dam.spillway) == (2, None, None, None)
    assert not visitor.errors
