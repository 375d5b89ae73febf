// Lays out the report that pdf.py passes as JSON. Strings are placed as they are, and never evaluated.
#let report = json(bytes(sys.inputs.data))
#let text-width = report.width * 1mm
#let grey = luma(90)
#let ink(verdict) = rgb(report.colours.at(verdict).first())
#let tint(verdict) = rgb(report.colours.at(verdict).last())

#set document(title: report.title, date: none)
#set page(
  paper: "a4",
  margin: (x: (210mm - text-width) / 2, top: 22mm, bottom: 22mm),
  footer: context text(8pt, grey, grid(columns: (1fr, auto), gutter: 2em, report.title, counter(page).display())),
)
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.55em, spacing: 0.8em)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading: set block(above: 1.5em, below: 0.8em)
#show figure.caption: it => align(left, text(9pt)[*#it.supplement #context it.counter.display().* #it.body])
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)

#let code(words) = text(font: "DejaVu Sans Mono", size: 0.8em, hyphenate: false, words)
#let badge(verdict) = box(
  fill: tint(verdict),
  inset: (x: 0.3em),
  outset: (y: 0.25em),
  radius: 1.5pt,
  text(ink(verdict), smallcaps(verdict)),
)

#let span(item) = {
  if item.type == "plain" { item.text }
  if item.type == "code" { code(item.text) }
  if item.type == "link" { link(label("claim:" + item.text), text(rgb("#1a3d7c"), code(item.text))) }
  if item.type == "badge" { badge(item.text) }
}
#let spans(items) = [#items.map(span).join()]
#let paragraph(item) = [#if item.lead != "" [#strong(item.lead) ]#spans(item.text)]

#let entry(item) = block[
  #code(item.id)#label("claim:" + item.id) #badge(item.verdict) #item.source

  #item.statement

  #item.lines.map(spans).join(linebreak())

  #item.details.map(paragraph).join(" ")
]

#align(center, {
  set par(justify: false)
  text(17pt, strong(report.title))
  parbreak()
  text(grey, report.subtitle)
})
#if report.spelt-out [
  _Characters that the fonts of this PDF lack are given as code points. The Markdown report has them as written._
]

#for item in report.blocks {
  if item.type == "heading" { heading(level: item.level, item.text) }
  if item.type == "paragraph" { par(paragraph(item)) }
  if item.type == "display" { align(center, spans(item.text)) }
  if item.type == "table" {
    set text(9pt)
    set par(justify: false)
    align(center, table(
      columns: item.headings.len(),
      align: left,
      stroke: none,
      inset: (x: 4pt, y: 2.8pt),
      table.hline(stroke: 0.7pt),
      table.header(..item.headings.map(strong), table.hline(stroke: 0.4pt)),
      ..item.rows.map(row => row.map(spans)).flatten(),
      table.hline(stroke: 0.7pt),
    ))
  }
  if item.type == "figures" {
    for shown in item.figures {
      figure(image(bytes(shown.svg), format: "svg", width: shown.width * 100%), caption: shown.caption)
    }
  }
  if item.type == "entry" { entry(item) }
  if item.type == "contents" {
    outline(title: none, depth: 1)
    pagebreak()
  }
}
