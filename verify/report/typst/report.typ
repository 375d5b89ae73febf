// Lays out the report that pdf.py passes as JSON. Strings are placed as they are, and never evaluated.
#import "maths.typ": formula

#let report = json(bytes(sys.inputs.data))
#let text-width = report.width * 1mm
#let grey = luma(85)
#let navy = rgb("#1a3d7c")
#let ink(verdict) = rgb(report.colours.at(verdict).first())
#let tint(verdict) = rgb(report.colours.at(verdict).last())

#set document(title: report.title, date: none)
#set page(
  paper: "a4",
  margin: (x: (210mm - text-width) / 2, top: 17mm, bottom: 19mm),
  footer: context text(8pt, grey, grid(columns: (1fr, auto), gutter: 2em, report.title, counter(page).display())),
)
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.52em, spacing: 0.9em)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.75em)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show math.equation: set text(size: 0.95em)
#show figure: set block(spacing: 1.2em)
#show figure.caption: it => block(align(left, text(8.5pt)[*#it.supplement #context it.counter.display().* #it.body]))
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): it => {
  show figure.caption: block.with(sticky: true, spacing: 0pt)
  it
}
// A long run without spaces, such as a ratio of huge integers, would leave the page.
#show regex("[!-~]{48,}"): it => it.text.clusters().join(box())

#let code(words) = {
  let whole = if words.len() < 36 { box } else { it => it }
  whole(text(font: "DejaVu Sans Mono", size: 0.8em, hyphenate: false, words))
}
#let prose(parts) = for (position, words) in parts {
  if position == "plain" {
    show regex("[^\\s/]{1,9}/[^\\s/]{1,9}"): box // no line ends inside ALG/OPT
    words
  } else {
    (sub: sub, super: super).at(position)(typographic: false, size: 0.7em, words)
  }
}
#let badge(verdict) = box(
  fill: tint(verdict),
  inset: (x: 0.3em),
  outset: (y: 0.22em),
  radius: 1.5pt,
  text(ink(verdict), smallcaps(verdict)),
)

#let span(item, display) = {
  if item.type == "plain" { item.text }
  if item.type == "prose" { prose(item.parts) }
  if item.type == "code" { code(item.text) }
  if item.type == "maths" { formula(item.layout, code(item.text), text-width - 13mm, display) }
  if item.type == "link" { link(label("claim:" + item.text), text(navy, code(item.text))) }
  if item.type == "badge" { badge(item.text) }
}
#let spans(items, display: false) = [#for item in items { span(item, display) }]
#let paragraph(item) = [#if item.lead != "" [#strong(item.lead) ]#spans(item.text)]

// Each line of displayed mathematics is as tall as its ink, so that fractions never collide.
#let displayed(items) = {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  par(justify: false, spans(items, display: true))
}

#let ruled-table(item) = {
  set text(9pt)
  set par(justify: false, leading: 0.45em)
  let body = table(
    columns: item.headings.len(),
    align: left,
    stroke: none,
    inset: (x: 4pt, y: 2.7pt),
    table.hline(stroke: 0.7pt),
    table.header(..item.headings.map(strong), table.hline(stroke: 0.4pt)),
    ..item.rows.map(row => row.map(cell => table.cell(breakable: false, spans(cell)))).flatten(),
    table.hline(stroke: 0.7pt),
  )
  let captioned = if item.caption == "" { align(center, body) } else { figure(body, caption: spans(item.caption)) }
  context block(width: 100%, spacing: 1.2em, breakable: measure(body, width: text-width).height > 80mm, captioned)
}

#let figure-row(figures) = block(spacing: 1.2em, grid(
  columns: figures.map(_ => 1fr),
  gutter: 4mm,
  ..figures.map(item => figure(
    image(bytes(item.svg), format: "svg", width: item.width * text-width - 2mm),
    caption: spans(item.caption),
  )),
))

#let entry(item) = {
  set text(if item.minor { 9pt } else { 10pt })
  set par(justify: false, leading: 0.5em, spacing: 0.65em)
  let indent = if item.minor { 4mm } else { 0mm }
  let title = [#strong(code(item.id))#label("claim:" + item.id)#h(0.8em)#text(9pt, grey, item.source)]
  let verdict = [#text(8pt, grey, item.basis)#h(0.5em)#badge(item.verdict)]
  let body = {
    block(sticky: true, below: 0.65em, grid(columns: (1fr, auto), gutter: 1em, title, verdict))
    par(spans(item.statement))
    for line in item.lines { pad(left: 4mm, displayed(line)) }
    if item.listing.len() > 0 {
      pad(left: 4mm, text(8.5pt, par(leading: 0.4em, raw(item.listing.join("\n")))))
    }
    set text(9pt)
    set par(leading: 0.45em)
    let rows = item.details.map(row => (text(grey, emph(row.lead)), spans(row.text)))
    grid(columns: (14mm, 1fr), row-gutter: 0.5em, ..rows.flatten())
  }
  let rule = if item.minor { 0.5pt } else { 1.5pt } + ink(item.verdict).lighten(45%)
  context block(
    breakable: measure(body, width: text-width - indent).height > 50mm,
    stroke: (left: rule),
    inset: (left: 2.5mm + indent),
    outset: (y: 1.5pt, left: -indent),
    spacing: if item.minor { 9.5pt } else { 12pt },
    width: 100%,
    body,
  )
}

#let contents = context {
  set text(9pt)
  let chapters = query(heading.where(level: 1)).map(it => box(link(it.location())[
    #text(navy)[#counter(heading).at(it.location()).first() #it.body], #text(grey)[p. #it.location().page()]
  ]))
  par(justify: false)[*Contents.* #chapters.join(h(0.8em, weak: true))]
}

#align(center, block(below: 1.5em, {
  set par(justify: false)
  par(text(15pt, strong(report.title)))
  par(text(grey, report.subtitle))
}))
#if report.spelt-out [
  _Characters that the fonts of this PDF lack are given as code points. The Markdown report has them as written._
]

#for item in report.blocks {
  if item.type == "heading" { heading(level: item.level, item.text) }
  if item.type == "paragraph" { par(paragraph(item)) }
  if item.type == "display" { align(center, displayed(item.text)) }
  if item.type == "table" { ruled-table(item) }
  if item.type == "figures" { figure-row(item.figures) }
  if item.type == "entry" { entry(item) }
  if item.type == "contents" { contents + pagebreak(weak: true) }
}
