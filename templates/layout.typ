// The look that worksheets and keys share.

#let accent = rgb("#1f4e79")
#let grey = luma(90)
#let rule = 0.4pt + luma(150)

// A formula that takes all the height it needs, even in a line of text.
#let tall(body) = box(text(top-edge: "bounds", bottom-edge: "bounds", body))

// Content that shrinks rather than pass the margin.
#let fit(body) = box(layout(room => {
  let width = measure(body).width
  if width <= room.width { tall(body) } else { scale(room.width / width * 100%, reflow: true, box(width: width, tall(body))) }
}))

#let drawing(file) = [#align(center, block(image(file), above: 0.9em, below: 0.9em))<drawing>]

#let side-by-side(body) = align(center, block(above: 0.9em, below: 0.9em, {
  set par(justify: false)
  show <drawing>: it => box(inset: (x: 8pt), it.body.body)
  body
}))

// Series across the page: `rows` hold a heading and up to `width` cells, and go by strips of `height`.
#let readings(width, height, ..rows) = align(center, block(breakable: rows.pos().len() > 8, above: 0.9em, below: 0.9em, {
  set text(size: 9.5pt)
  fit(table(
    columns: width + 1,
    align: center + horizon,
    inset: (x: 4.5pt, y: 4pt),
    stroke: rule,
    fill: (x, y) => if x == 0 or (height > 1 and calc.rem(y, height) == 0) { luma(242) },
    ..rows.pos().map(row => row + ("",) * (width + 1 - row.len())).flatten(),
  ))
}))

#let sheet(title: "", kind: "", names: "", code: "", code-label: "", lang: "fr", aside: none, body) = {
  // Typst reuses what it has laid out for a classmate only under the same styles, so no style may hold a name.
  { set document(title: title + " – " + names); [] }
  set text(font: ("New Computer Modern", "Libertinus Serif", "DejaVu Sans Mono"), size: 10.5pt, lang: lang, overhang: false)
  set page(paper: "a4", margin: (x: 20mm, top: 17mm, bottom: 19mm), footer: context {
    set text(size: 8pt, fill: grey)
    grid(columns: (1fr, auto), gutter: 1em, query(<owner>).first().value, counter(page).display("1 / 1", both: true))
  })
  set par(justify: true, spacing: 0.85em, leading: 0.6em)
  set table(stroke: rule)
  show raw: set text(size: 8.8pt)
  show raw.where(block: true): set par(justify: false)
  show heading: set text(fill: accent)
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)
  show heading.where(level: 2): set text(size: 11pt)
  show heading.where(level: 2): set block(above: 1.2em, below: 0.7em)

  grid(columns: (1fr, auto), gutter: 1.5em, align: (left + bottom, right + bottom), {
    set par(justify: false)
    if kind != "" { block(below: 0.6em, text(fill: grey, smallcaps(kind))) }
    block(below: 0.8em, text(size: 17pt, weight: "bold", fill: accent, title))
    [#text(size: 12pt, names) #h(1em) #box(text(fill: grey)[#code-label #raw(code)])]
  }, aside)
  line(length: 100%, stroke: 0.8pt + accent)
  [#metadata([#names · #code])<owner>]
  body
}

#let panel(body, fill: luma(245), stroke: none) = block(width: 100%, inset: 7pt, radius: 2pt, fill: fill, stroke: stroke, body)

#let prompt(number, points, body, options) = block(above: 1.1em, below: 0.65em, sticky: true, breakable: false, grid(
  columns: (2.7em, 1fr, 3.6em),
  text(fill: accent, weight: "bold", number),
  {
    body
    if options.len() > 0 {
      // All on one line, or one to a line.
      let row = options.map(((key, label)) => [*#key)* #label]).join(h(1.8em))
      block(above: 0.75em, layout(room => if measure(row).width <= room.width { row } else {
        // In one paragraph, the letter shares the baseline of a tall formula.
        stack(spacing: 0.65em, ..options.map(((key, label)) => par(hanging-indent: 1.4em)[#box(width: 1.4em)[*#key)*]#label]))
      }))
    }
  },
  align(right, text(size: 8.5pt, fill: grey, points)),
))

#let indented(body, ..settings) = block(inset: (left: 2.7em), width: 100%, ..settings, body)
