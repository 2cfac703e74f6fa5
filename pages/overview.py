from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.study.input_groups import by_dam
from pages.shared import render
from pages.shared.editors import editor
from pages.shared.ledger import ledgers, open_ledger
from pages.shared.linked import overrides, trace
from pages.shared.long_work import finished
from pages.shared.page import analysis_page, begin, require_dams
from pages.shared.text import note

study = begin("Overview")
require_dams(study)


def river(result: Result) -> None:
    note(study.description)
    render.chart(result.charts[0], result, on_click=lambda dam: open_ledger(dam, study))


def edit() -> None:
    editor("", only=["title", "verdict_method"])
    editor("", only=["description"])
    editor("limits")


def main_chart(result: Result) -> Chart:
    sampled = finished("uncertainty")
    if isinstance(sampled, Result) and sampled.study == study:
        render.table(sampled.table("range"), sampled)
    return result.charts[1]


analysis_page(
    Subject("overview"),
    by_dam(study),
    edit,
    main_chart,
    more_tabs={"Ledger": ledgers, "Where it comes from": trace, "Linked values": overrides},
    lead=river,
)
