"""A flow diagram from hazard to failure mode to dam."""

from collections.abc import Sequence

from .. import notation
from . import style
from .style import Plot


def flow_diagram(flows: Sequence[tuple[str, str, str, str, float]]) -> Plot:
    """Each flow is a hazard, a failure mode, a dam's key and name, and an annual probability."""
    nodes: dict[tuple[int, str], str] = {}
    links: dict[tuple[tuple[int, str], tuple[int, str], str], float] = {}
    for hazard, mode, key, name, probability in flows:
        stops = [(0, hazard), (1, mode), (2, key)]
        nodes |= dict(zip(stops, (hazard, mode, name), strict=True))
        for link in ((stops[0], stops[1], hazard), (stops[1], stops[2], hazard)):
            links[link] = links.get(link, 0.0) + probability
    index = {node: position for position, node in enumerate(nodes)}
    colours = {hazard: style.colour_of(i) for i, hazard in enumerate(dict.fromkeys(flow[0] for flow in flows))}
    trace = {
        "type": "sankey",
        "node": {
            "label": [style.text(name, 24, 2) for name in nodes.values()],
            "color": [colours[key] if column == 0 else style.GREY for column, key in nodes],
            "pad": 32,
            "thickness": 10,
            "line": {"width": 0},
            "hoverinfo": "skip",
        },
        "link": {
            "source": [index[source] for source, _, _ in links],
            "target": [index[target] for _, target, _ in links],
            "value": list(links.values()),
            "color": [style.faded(colours[hazard], 0.3) for _, _, hazard in links],
            "customdata": [notation.annual(value) for value in links.values()],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
        "textfont": {"size": 12, "shadow": "none"},
    }
    return style.drawing([trace], (0, 1), (0, 1), max(360, 54 * sum(column == 1 for column, _ in nodes)))
