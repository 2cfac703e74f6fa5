"""The charts of a gravity section's stability."""

import numpy as np

from ... import notation
from ...charts.curves import Axis, Rule, Series, curves, limit_rule
from ...charts.rankings import bars, columns
from ...charts.section import section_drawing
from ...charts.style import Plot
from ...methods._checks import Array
from ...methods.reliability import Estimate
from ...methods.stability import uplift_diagram
from ...models.sections.limit_state import Check, SectionModel, Values
from ...models.sections.plain_run import PlainRun
from ...models.sections.reliability import failure_estimate, pool_fragility, seismic_fragility

_SMALLEST_DRAWN = 1e-12
_JOINT_COV = 0.1


def weakest(model: SectionModel, values: Values) -> tuple[Check, str]:
    checks = [model.check(values, block) for block in model.blocks]
    return min(((check, mode) for check in checks for mode in model.modes), key=lambda pair: pair[0].factors[pair[1]])


def drawing(model: SectionModel, values: Values, check: Check) -> Plot:
    section = model.section
    head, tail = (
        max(float(values.get(name, -np.inf)) - section.base_level, 0.0) for name in ("pool_level", "tailwater_level")
    )
    uplift = uplift_diagram(check.solved, float(check.headwater), float(check.tailwater), *map(float, check.drains))
    joints = [block.height for block in model.blocks[1:]]
    return section_drawing(
        section.outline, section.base_level, check.solved, head, tail, uplift, section.voids, joints, check.block
    )


def importance(model: SectionModel, estimate: Estimate) -> Plot:
    order = np.argsort(-estimate.importance)[:12]
    return bars(
        [model.label(model.random[i])[0] for i in order],
        {"Importance": 100 * estimate.importance[order]},
        "Importance (%)",
    )


def joint_estimates(model: SectionModel) -> list[Estimate]:
    return [failure_estimate(model, None, joint, _JOINT_COV) for joint in range(len(model.blocks))]


def up_the_height(model: SectionModel, limit: float) -> Plot:
    levels = [model.section.base_level + block.height for block in model.blocks]
    chances = np.maximum([estimate.probability for estimate in joint_estimates(model)], _SMALLEST_DRAWN)
    worst = int(np.argmax(chances))
    series = [
        Series("Each joint by itself", chances, levels, "dotted"),
        Series(
            f"Weakest: {model.joint_name(model.blocks[worst]).lower()}", [chances[worst]], [levels[worst]], "current"
        ),
    ]
    return curves(Axis("Probability of failure (a year)", log=True), Axis("Level (m)"), series, limit_rule(limit, "x"))


def _fragility(x: Axis, loads: Array, chances: Array, rules: list[Rule]) -> Plot:
    drawn = np.where(chances > _SMALLEST_DRAWN, chances, np.nan)
    return curves(
        x,
        Axis("Probability of failure, given the load", log=True),
        [Series("Any mode, any joint", loads, drawn, "dotted")],
        rules,
    )


def against_pool(model: SectionModel) -> Plot:
    height, pool = model.section.outline.height, model.medians["pool_level"]
    crest = model.section.base_level + height
    levels = np.linspace(min(pool, crest) - 0.08 * height, crest + 0.12 * height, 21)
    return _fragility(
        Axis("Pool level (m)"),
        levels,
        pool_fragility(model, levels),
        [Rule("Median pool", x=pool), Rule("Crest", x=crest)],
    )


def against_acceleration(model: SectionModel) -> Plot:
    accelerations = np.geomspace(0.02, 1.5, 12)
    return _fragility(
        Axis("Peak ground acceleration (g)", log=True), accelerations, seismic_fragility(model, accelerations), []
    )


def shares(title: str, edges: Array, parts: Array, rules: list[Rule]) -> Plot:
    return columns(
        Axis(title), Axis("Share of failures (%)"), (edges[:-1] + edges[1:]) / 2, {"Failures": 100 * parts}, rules
    )


def histogram(run: PlainRun, mode: str) -> Plot:
    parts = run.histograms[mode]
    last = int(np.searchsorted(np.cumsum(parts), 0.9999)) + 2
    centres = (np.arange(len(parts)) + 0.5) * run.bin_widths[mode]
    overflow = ""
    if last >= len(parts):
        overflow = f" (the last bar holds all above {notation.number((len(parts) - 1) * run.bin_widths[mode])})"
    failure = Rule("Failure below 1", x=1, is_limit=True)
    return columns(
        Axis(f"{mode.capitalize()} factor{overflow}"),
        Axis("Share of trials (%)"),
        centres[:last],
        {"Trials": 100 * parts[:last]},
        [failure],
    )


def convergence(run: PlainRun, quick: Estimate, limit: float) -> Plot:
    trials = [count.trials for count in run.convergence]
    low, high = zip(*(count.interval for count in run.convergence), strict=True)
    plain = Series(
        "Plain Monte Carlo", trials, [count.failures / count.trials for count in run.convergence], band=(low, high)
    )
    ends = quick.interval or (0.0, 0.0)
    engine = Series(
        "Rare-event engine", [trials[0], trials[-1]], [quick.probability] * 2, band=([ends[0]] * 2, [ends[1]] * 2)
    )
    return curves(
        Axis("Trials", log=True),
        Axis("Probability (a year), with 95 % intervals", log=True),
        [plain, engine],
        limit_rule(limit),
    )
