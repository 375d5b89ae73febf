// Builds mathematics from the boxes of typeset.py, each given as (kind, text, parts).
#let build((kind, words, boxes)) = {
  let parts = ()
  for part in boxes { parts.push(build(part)) }
  if kind == "letter" or kind == "sign" { $#symbol(words)$.body }
  if kind == "number" { [#words] }
  if kind == "word" { math.class("normal", math.upright(words)) }
  if kind == "operator" { math.op(words, limits: words in ("inf", "sup")) }
  if kind == "space" { math.thin }
  if kind == "row" { parts.join() }
  if kind == "fraction" { math.frac(..parts) }
  if kind == "root" { math.root(if words != "" { [#words] }, ..parts) }
  if kind == "binomial" { math.binom(..parts) }
  if kind == "cases" { math.cases(..parts.chunks(2).map(((value, condition)) => $#value & quad #condition$.body)) }
  if kind == "fence" { math.lr([#symbol(words.first())#parts.first()#symbol(words.last())]) }
  if kind == "script" { math.attach(parts.at(0), b: parts.at(1), t: parts.at(2)) }
}

// A formula stays in one piece if it fits a line, breaks between its terms if those do, and is `typed` otherwise.
#let formula(layout, typed, room, display) = context {
  let set-out(box) = math.equation(if display { math.display(build(box)) } else { build(box) })
  let fits(box) = measure(set-out(box)).width <= room
  let (kind, _, terms) = layout
  if fits(layout) { box(set-out(layout)) } else if kind == "row" and terms.all(fits) { set-out(layout) } else { typed }
}
