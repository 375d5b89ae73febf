// Which of the given characters has no glyph in any font? Such a one measures the same as a code point that is unused.
#set text(top-edge: "bounds", bottom-edge: "bounds")
#context {
  let blank = measure("\u{10FFFD}")
  [#metadata(json(bytes(sys.inputs.data)).filter(character => measure(character) == blank)) <missing>]
}
