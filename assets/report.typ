#let report = json("report.json")
#let blue = rgb("#1b6ca8")
#let grey = rgb("#5c626b")
#let (width, height) = report.paper

#set document(title: report.title, date: none)
#pdf.attach("study.toml", mime-type: "application/toml", description: "The study")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en", ligatures: false)
#set page(width: width * 1mm, height: height * 1mm, margin: (x: (width - 170) / 2 * 1mm, y: 20mm))
#set heading(numbering: "1.1")
#show regex("(m³|kN)/(s|m)\\b"): box
#show heading: set text(fill: blue)
#show heading: set block(above: 1.6em, below: 0.9em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(sticky: true, width: 100%, align(left, text(size: 9.5pt, weight: "bold", it)))

#let note(words) = if words != "" { block(above: 0.6em, text(size: 8.5pt, fill: grey, words)) }
#let barred(colour, words) = block(
  width: 100%, inset: (x: 8pt, y: 6pt), fill: colour.lighten(92%), stroke: (left: 2.5pt + colour), breakable: false, words,
)

#let show-table(item) = {
  let short = item.whole
  let follows-figures(x) = x > 0 and item.columns.at(x - 1).number and not item.columns.at(x).number
  show figure: set block(breakable: not short)
  let body = {
    figure(caption: item.title, kind: table, align(left, text(size: 8pt, table(
      columns: item.columns.map(column => column.width * 100%),
      align: (x, y) => (if item.columns.at(x).number { right } else { left }) + (if y == 0 { bottom } else { top }),
      inset: (x, y) => (left: if follows-figures(x) { 7pt } else { 2.5pt }, right: 2.5pt, y: 3.5pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + grey } else { 0.3pt + luma(205) }),
      table.header(..item.columns.map(column => strong(column.text))),
      ..item.rows.flatten(),
    ))))
    note(item.note)
  }
  block(above: 1.3em, below: 1.3em, breakable: not short, body)
}

#let render(item) = {
  if item.kind == "Heading" {
    if item.new_page { pagebreak(weak: true) }
    heading(level: item.level, item.text)
  } else if item.kind == "Table" {
    show-table(item)
  } else if item.kind == "Chart" {
    block(above: 1.3em, below: 1.7em, breakable: false, {
      figure(image(item.file, width: 100%, alt: item.title), caption: item.title)
      note(item.note)
    })
  } else if item.kind == "Step" {
    block(sticky: true, above: 1.2em, below: 0.65em, strong(item.title))
    block(sticky: true, below: 0.5em, item.formula)
    block(sticky: item.source != "", width: 100%, inset: 5pt, fill: luma(245), text(size: 9pt, item.numbers))
    note(item.source)
  } else if item.style == "answer" {
    block(sticky: true, barred(blue, item.text))
  } else if item.style == "lead" {
    block(sticky: true, item.text)
  } else if item.style == "warning" {
    barred(rgb("#b07a00"), text(size: 9.5pt, item.text))
  } else if item.style == "code" {
    block(raw(item.text))
  } else {
    par(text(size: if item.style == "note" { 9.5pt } else { 10.5pt }, item.text))
  }
}

#v(30mm)
#image("logo.svg", width: 16mm)
#text(size: 13pt, fill: grey)[Probabilistic safety assessment]

#text(size: 25pt, weight: "bold", fill: blue, report.title)

#report.description

#if report.caveat != "" { barred(rgb("#b07a00"), report.caveat) }
#v(1fr)
#table(
  columns: (auto, 2fr, 2fr, 1fr), rows: (auto, 12mm), align: bottom, column-gutter: 4mm,
  stroke: (x, y) => if x > 0 and y > 0 { (bottom: 0.5pt + grey) },
  [], [Name], [Signature], [Date], [Prepared by], [], [], [], [Checked by], [], [], [], [Approved by], [], [], [],
)
#v(8mm)
#note("HydroRisk " + report.version)

#set page(footer: context text(size: 8pt, fill: grey)[#report.caveat #h(1fr) #counter(page).display()])
#for item in report.summary { render(item) }
#pagebreak()
#outline(depth: 1)
#pagebreak()
#for item in report.body { render(item) }
