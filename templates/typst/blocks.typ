// How each kind of block is set. Strings from the data are shown as they are, and never evaluated.

#let fonts = ("Libertinus Serif", "DejaVu Sans")
#let rule = 0.4pt + luma(165)
#let muted = luma(85)
#let sides = (left: left, center: center, right: right)
#let chart-scale = 0.684pt

#let caption(title) = if title != "" {
  block(sticky: true, above: 1.1em, below: 0.6em, strong(title))
}

// `t_work` is t with a subscript.
#let formula(line) = {
  show regex("_[\p{L}\p{N}]+"): found => sub(typographic: false, size: 0.75em, found.text.slice(1))
  line
}

// A heading may be a user's name for something, so only a short symbol in it takes a subscript.
#let column-heading(words) = {
  show regex("\b\p{L}{1,2}[′″]?_[\p{L}\p{N}]+"): formula
  strong(words)
}

#let note(item) = {
  let colour = (info: luma(150), good: rgb("2e7d32"), warning: rgb("b26a00"), error: rgb("b42318")).at(item.level)
  let serious = item.level in ("warning", "error")
  block(
    width: 100%,
    inset: (left: 7pt, y: 3pt),
    spacing: 0.8em,
    stroke: (left: (if serious { 3pt } else { 1pt }) + colour),
    text(size: 0.92em, item.text),
  )
}

#let workings(item) = {
  caption(item.title)
  for step in item.steps {
    block(breakable: false, spacing: 0.85em, {
      text(fill: muted, size: 0.92em, step.title)
      block(above: 0.5em, inset: (left: 1.2em), formula(step.line))
    })
  }
}

#let figures(item) = {
  caption(item.title)
  for figure in item.figures {
    block(breakable: false, width: 100%, spacing: 0pt, inset: (y: 4.5pt), stroke: (bottom: rule), {
      grid(columns: (1fr, auto), column-gutter: 1em, figure.title, strong(figure.value))
      set text(size: 0.88em, fill: muted)
      set block(spacing: 0.55em, inset: (left: 1.2em), stroke: none)
      if figure.remark != "" { block(figure.remark) }
      for step in figure.steps {
        block({
          if step.title != "" { step.title + ": " }
          formula(step.line)
        })
      }
    })
  }
  v(0.6em)
}

#let listing(item) = {
  let total-row = item.rows.len() + 1
  caption(item.title)
  set text(size: item.font_size * 1pt, hyphenate: false)
  set par(leading: 0.45em)
  // A footer is never split, so the last row within it keeps the totals from standing alone on a page.
  let kept = if item.totals == () { item.rows.len() } else { calc.max(item.rows.len() - 1, 0) }
  let ending = item.rows.slice(kept).flatten() + item.totals.map(cell => strong(formula(cell)))
  let body = block(breakable: item.rows.len() > 8, table(
    columns: item.widths.map(width => width * 1pt),
    inset: (x: 3pt, y: 0.32em),
    stroke: rule,
    align: (x, y) => if y == 0 { center + horizon } else { sides.at(item.alignments.at(x)) },
    fill: (x, y) => if y == 0 or y == total-row { luma(236) } else if y - 1 in item.marked { rgb("fdf0d5") },
    table.header(..item.headings.map(words => text(hyphenate: item.hyphenate, column-heading(words)))),
    ..item.rows.slice(0, kept).flatten(),
    ..if item.totals != () { (table.footer(repeat: false, ..ending),) },
  ))
  if item.page_columns > 1 { columns(item.page_columns, gutter: 14pt, body) } else { body }
}

#let picture(item, width) = image(bytes(item.svg), format: "svg", width: width, alt: item.at("title", default: none))

// `tallest` keeps a chart and its caption on one page.
#let chart(item, tallest) = block(breakable: false, above: 1.1em, {
  caption(item.title)
  picture(item, item.width * calc.min(chart-scale, tallest / item.height))
})

#let show-block(item, tallest) = if item.block == "chart" { chart(item, tallest) } else {
  (note: note, workings: workings, figures: figures, table: listing).at(item.block)(item)
}
