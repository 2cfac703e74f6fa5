"""How the figures of the cascade were computed."""

import numpy as np

from ... import notation
from ...methods import cascade as method
from ...models.river import River
from ...models.years import IndependentSpreading
from ..result import Step
from ..wording.lines import line_name

P = notation.probability
_PAPER = "Romanchuk and Stefanyshyn (2015), cascades, eq. "
_MOST_CHARTED = 20
_MOST_TERMS = 8


def likeliest(values: np.ndarray) -> list[int]:
    """The dams to chart, in the study's order."""
    return sorted(np.argsort(-values, kind="stable")[:_MOST_CHARTED].tolist())


def _terms(terms: list[str], between: str = " ") -> str:
    return between.join([*terms[:_MOST_TERMS], "…"] if len(terms) > _MOST_TERMS else terms)


def propagation_steps(river: River) -> list[Step]:
    spreading = river.spreading
    return _link_by_link(river, spreading) if isinstance(spreading, IndependentSpreading) else _under_one_storm(river)


def _under_one_storm(river: River) -> list[Step]:
    study, lines = river.study, []
    for dam in likeliest(river.failure):
        key = river.keys[dam]
        waves = [
            f"{P(chance)} ({line_name(study, key, origin)})"
            for origin, chance in river.waves_by_origin(key).items()
            if chance > 0
        ]
        working = f"{_terms([f'{P(river.priors[dam])} (its own)', *waves], ' + ')} = " if waves else ""
        lines.append(f"{river.names[dam]}: F = {working}{P(river.failure[dam])}")
    return [
        Step(
            "The dams share their floods and earthquakes",
            (
                r"$$Z_i = \sqrt{\rho}\, Z + \sqrt{1 - \rho}\, \varepsilon_i$$ is the normal score of the load at "
                "dam $i$, with one $Z$ for the river."
            ),
            f"ρ = {study.flood_correlation:g} for floods, and {study.earthquake_correlation:g} for earthquakes",
        ),
        Step(
            "Each dam fails, by itself or in a wave",
            (
                r"$$F = p + \sum w$$ for own probability $p$, and the probability $w$ that it would have stood and"
                " a wave from one dam upstream destroys it. Each $w$ is an integral over $Z$. The wave is routed "
                "with the flood of the same year, through each state of the outlets, and goes on whether a dam "
                "falls or stands."
            ),
            "\n".join(lines),
        ),
    ]


def _link_by_link(river: River, spreading: IndependentSpreading) -> list[Step]:
    ordinary, failure, lines = river.years[0], spreading.propagations[0].failure, []
    for dam in method.headwaters_first(river.downstream)[:_MOST_CHARTED]:
        feeders = [river.index[key] for key in river.study.feeders[river.keys[dam]]]
        waves = [f"(1 − {P(failure[up])} · {P(river.induced[up])})" for up in feeders]
        working = f"1 − (1 − {P(ordinary.priors[dam])}) {_terms(waves)} = " if waves else ""
        lines.append(f"{river.names[dam]}: F = {working}{P(failure[dam])}")
    formula = (
        r"$$F = 1 - (1 - p) \prod_u (1 - F_u q_u)$$ for own probability $p$, and each dam $u$ directly "
        "upstream with induced probability $q_u$."
    )
    steps = [Step("Each dam fails in an ordinary year, exactly", formula, "\n".join(lines))]
    if len(river.years) > 1:
        by_year = list(zip(river.years, spreading.propagations, strict=True))
        lines = [
            f"{river.names[dam]}: "
            f"{_terms([f'{P(year.probability)} · {P(each.failure[dam])}' for year, each in by_year], ' + ')} = "
            f"{P(river.failure[dam])}"
            for dam in likeliest(river.failure)
        ]
        steps.append(
            Step("With basin-wide events", r"$$F = \sum_y P(y)\, F_y$$ over the kinds of year $y$.", "\n".join(lines))
        )
    return steps


def cascade_steps(river: River) -> list[Step]:
    priors, total = river.priors, float(river.starts.sum())
    if river.study.published_total == "sum":
        anywhere = Step(
            "Any dam fails, as the paper prints it",
            r"$$P(S) = \sum_i p_i$$",
            f"P(S) = {_terms(list(map(P, priors)), ' + ')} = {P(total)}",
            _PAPER + "8, as a sum",
        )
    else:
        anywhere = Step(
            "Any dam fails",
            r"$$P(S) = 1 - \prod_i (1 - p_i)$$",
            f"P(S) = 1 − {_terms([f'(1 − {P(p)})' for p in priors])} = {P(total)}",
            _PAPER + "8",
        )
    squares = notation.number(float(priors @ priors), 3)
    starts = [
        f"{river.names[i]}: {P(total)} · ({P(priors[i])})² / ({squares}) = {P(river.starts[i])}"
        for i in likeliest(priors)
    ]
    return [
        anywhere,
        Step(
            "The accident starts at dam i, by the published method",
            (
                r"$$P(A_i) = P(S) \frac{p_i^2}{\sum_j p_j^2}$$ It reaches a later dam with $P(A_i) \prod q$, over "
                r"the links between, and exactly with $p_i \prod q$."
            ),
            "\n".join(starts),
            _PAPER + "9 and 11",
        ),
        *propagation_steps(river),
        _accident_step(river),
    ]


def _accident_step(river: River) -> Step:
    title, ordinary = "A cascade accident, exactly", river.spreading.spread[0]
    mixed = f"\nWith basin-wide events: {P(river.spread)}" if len(river.years) > 1 else ""
    if river.is_shared:
        formula = (
            "$P$ is the probability that a wave destroys a dam that would have stood, by the same integral over $Z$."
        )
        return Step(title, formula, f"P = {P(ordinary)}{mixed}")
    links = [
        f"(1 − {P(p)} · {P(q)})"
        for p, q, below in zip(river.years[0].priors, river.induced, river.downstream, strict=True)
        if below is not None
    ]
    return Step(
        title,
        r"$$P = 1 - \prod_u (1 - p_u q_u)$$ over the dams $u$ that have another below them.",
        f"P = 1 − {_terms(links) or 1} = {P(ordinary)}{mixed}",
    )
