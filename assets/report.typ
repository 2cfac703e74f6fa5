#let report = json("report.json")
#let blue = rgb("#1b6ca8")
#let grey = rgb("#5c626b")
#let amber = rgb("#b07a00")
#let standings = (within: blue, above: rgb("#c8480a"), unknown: grey)
#let (width, height) = report.paper

#set document(title: report.title, date: datetime(..report.date))
#for name in report.attached { pdf.attach(name, mime-type: "application/toml", description: "A study") }
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, lang: "en", ligatures: false)
#set page(
  width: width * 1mm, height: height * 1mm, margin: (x: (width - 170) / 2 * 1mm, y: 20mm),
  footer: context text(size: 8pt, fill: grey)[#report.caveat #h(1fr) #report.written_date #h(1.5em) #counter(page).display()],
)
#show regex("(m³|kN)/(s|m)\\b"): box
#show raw: set text(size: 8.5pt)
// An index is seven tenths of this, and so still 8 pt.
#show math.equation: set text(size: 11.5pt)
#show heading: set text(fill: blue)
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): it => block(above: 1.9em, width: 100%, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + blue), sticky: true, it)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(sticky: true, width: 100%, align(left, text(size: 9.5pt, weight: "bold", it)))

#let note(words) = if words != "" { block(above: 0.6em, text(size: 8.5pt, fill: grey, words)) }
#let barred(colour, words, tint: 92%) = block(
  width: 100%, inset: (x: 8pt, y: 6pt), fill: colour.lighten(tint), stroke: (left: 2.5pt + colour), breakable: false, words,
)

#let typeset(node) = {
  let parts = node.at("parts", default: ()).map(typeset)
  if node.kind == "row" { parts.join() }
  else if node.kind == "brackets" { math.lr(symbol("(") + parts.join() + symbol(")"), size: 100% - 0.35em) }
  else if node.kind == "root" { math.sqrt(parts.join()) }
  else if node.kind == "fraction" { math.frac(..parts) }
  else if node.kind == "scripts" {
    let side(name) = if name in node { typeset(node.at(name)) }
    math.attach(typeset(node.base), b: side("below"), t: side("above"))
  }
  else if node.kind == "space" { h(if node.text == "\u{2003}" { 1em } else { 0.17em }) }
  else if node.kind == "upright" { math.class("normal", math.upright(node.text)) }
  else { [#symbol(node.text)] }
}

#let show-formula(pieces) = block(sticky: true, above: 0.8em, below: 0.8em, for piece in pieces {
  if "tree" in piece { math.equation(typeset(piece.tree), block: piece.alone) } else { piece.words }
}, width: 100%)

#let show-table(item) = {
  let follows-figures(x) = x > 0 and item.columns.at(x - 1).number and not item.columns.at(x).number
  let cell(words) = if words == report.above { text(fill: standings.above, weight: "bold", words) } else { words }
  show figure: set block(breakable: not item.whole)
  block(above: 1.3em, below: 1.3em, breakable: not item.whole, {
    figure(caption: item.title, kind: table, align(left, text(size: item.points * 1pt, table(
      columns: item.columns.map(column => column.width * 100%),
      align: (x, y) => (if item.columns.at(x).number { right } else { left }) + (if y == 0 { bottom } else { top }),
      inset: (x, y) => (left: if follows-figures(x) { 7pt } else { 2.5pt }, right: 2.5pt, y: 3.5pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + grey } else { 0.3pt + luma(205) }),
      table.header(..item.columns.map(column => strong(column.text))),
      ..item.rows.flatten().map(cell),
    ))))
    note(item.note)
  })
}

// A tall chart floats, so that what follows it fills the page on which it does not fit.
#let show-chart(item) = {
  let whole = block(above: 1.3em, below: 1.7em, breakable: false, align(left, {
    figure(image(item.file, width: 100%, alt: item.title), caption: item.title)
    note(item.note)
  }))
  if item.tall { place(auto, float: true, whole) } else { whole }
}

#let render(item) = {
  if item.kind == "Heading" {
    heading(level: item.level, item.text)
  } else if item.kind == "Table" {
    show-table(item)
  } else if item.kind == "Chart" {
    show-chart(item)
  } else if item.kind == "Step" {
    block(sticky: true, above: 1.2em, below: 0.65em, strong(item.title))
    for pieces in item.formula { show-formula(pieces) }
    block(sticky: item.source != "", width: 100%, inset: 5pt, fill: luma(245), text(size: 9pt, item.numbers))
    note(item.source)
  } else if item.style in standings {
    barred(standings.at(item.style), item.text, tint: 86%)
  } else if item.style == "lead" {
    block(sticky: true, item.text)
  } else if item.style == "warning" {
    barred(amber, text(size: 9.5pt, item.text))
  } else if item.style == "code" {
    block(sticky: not report.has_contents, raw(item.text))
  } else {
    par(text(size: if item.style == "note" { 9.5pt } else { 10.5pt }, item.text))
  }
}

#let signatures = block(breakable: false, table(
  columns: (auto, 2fr, 2fr, 1fr), rows: (auto, 10mm), align: bottom, column-gutter: 4mm,
  stroke: (x, y) => if x > 0 and y > 0 { (bottom: 0.5pt + grey) },
  [], [Name], [Signature], [Date], ..report.roles.map(role => (role, [], [], [])).flatten(),
))

#grid(
  columns: (auto, 1fr), column-gutter: 5mm, align: horizon, image("logo.svg", width: 13mm),
  text(size: 12pt, fill: grey)[Probabilistic safety assessment \ #report.written_date · HydroRisk #report.version],
)
#block(text(size: 23pt, weight: "bold", fill: blue, report.title))
#report.description

#if report.has_contents {
  if report.caveat != "" { barred(amber, report.caveat) }
  outline(depth: 1)
  v(1fr)
  signatures
  pagebreak()
}
#for item in report.blocks { render(item) }
#if not report.has_contents { signatures }
