"""The report as one HTML file, with interactive charts and nothing to fetch."""

import json
from html import escape

from plotly.offline import get_plotlyjs

from ..analyses.result import Step
from ..locations import ASSETS
from . import html_table
from .document.blocks import Block, ChartBlock, Heading, TableBlock
from .document.outline import Outline
from .mathematics import paragraphs
from .table_layout import unbroken

# A chart is drawn when it scrolls near, or before printing, so that a long report opens at once.
_DRAW = """
const draw = holder => {
  if (holder.data) return
  const plot = JSON.parse(holder.nextElementSibling.textContent)
  const config = {displaylogo: false, responsive: true, modeBarButtonsToRemove: ["sendChartToCloud"]}
  Plotly.newPlot(holder, plot.data, plot.layout, config)
}
const holders = document.querySelectorAll(".chart")
const drawSeen = seen => seen.filter(each => each.isIntersecting).forEach(each => draw(each.target))
const watcher = new IntersectionObserver(drawSeen, {rootMargin: "1500px"})
holders.forEach(holder => watcher.observe(holder))
addEventListener("beforeprint", () => holders.forEach(draw))
"""


def _step(step: Step) -> str:
    formula = "".join(
        f"<p>{''.join(piece.mathml if piece.is_mathematics else escape(piece.source) for piece in pieces)}</p>"
        for pieces in paragraphs(step.formula)
    )
    return f'<p class="heading">{escape(step.title)}</p>{formula}{html_table.working_html(step)}'


def _html(block: Block, index: int) -> str:
    if isinstance(block, Heading):
        return f'<h{block.level + 1} id="part{index}">{escape(block.text)}</h{block.level + 1}>'
    if isinstance(block, Step):
        return unbroken(_step(block))
    if isinstance(block, TableBlock):
        caption = f'<p class="caption">Table {block.number}. {escape(block.table.title)}</p>'
        return f'{caption}{html_table.table_html(block.table)}<p class="note">{escape(block.table.note)}</p>'
    if isinstance(block, ChartBlock):
        plot = json.dumps(block.chart.plot).replace("<", "\\u003c")
        holder = f'<div class="chart" style="height: {block.chart.plot["layout"]["height"]}px"></div>'
        caption = f'<p class="caption">Figure {block.number}. {escape(block.chart.title)}</p>'
        return (
            f'{holder}<script type="application/json">{plot}</script>{caption}<p class="note">{escape(block.note)}</p>'
        )
    return f'<p class="{block.style}">{escape(block.text)}</p>'


def html_report(outline: Outline) -> bytes:
    title = escape(outline.study.title)
    links = "".join(f'<li><a href="#part{at}">{escape(heading.text)}</a></li>' for at, heading in outline.contents)
    parts = [
        f'<p class="note">Probabilistic safety assessment, {outline.options.written_date}</p>',
        f"<h2>Contents</h2><ul>{links}</ul>" if links else "",
        *(_html(block, at) for at, block in enumerate(outline.blocks)),
    ]
    style = (ASSETS / "report.css").read_text(encoding="utf-8") + html_table.CSS
    return (
        f'<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        '<meta name="viewport" content="width=device-width"><link rel="icon" '
        f'href="data:,"><style>{style}</style></head>'
        f"<body><h1>{title}</h1><p>{escape(outline.study.description)}</p>{''.join(parts)}"
        f"<script>{get_plotlyjs()}</script><script>{_DRAW}</script></body></html>"
    ).encode()
