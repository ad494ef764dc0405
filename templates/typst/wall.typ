// Sheets for the wall. Each is turned, and its blocks set in columns, whichever way makes them largest.
#import "blocks.typ": fonts, muted, picture, show-block

#let content = json(bytes(sys.inputs.content))
#let (short, long) = content.paper_mm.map(side => side * 1mm)
#let zoom = short / 297mm
#let (margin, title-height, gap) = (12mm * zoom, 14mm * zoom, 14pt)

#set document(title: content.title)
#set text(font: fonts, size: 10.5pt, lang: content.language)

#let natural(item) = if item.block == "chart" {
  let width = item.width * 0.7pt
  block(width: width, {
    if item.title != "" { block(below: 0.5em, strong(item.title)) }
    picture(item, width)
  })
} else {
  block(width: if item.block == "table" { item.widths.sum() * 1pt } else { 500pt }, show-block(item, 0pt))
}

// The blocks in their order, in columns that are no taller than `tallest`.
#let pour(sizes, tallest) = {
  let (columns, height) = (((),), 0pt)
  for (index, size) in sizes.enumerate() {
    if columns.last() != () and height + size.height > tallest + 0.1pt {
      columns.push(())
      height = 0pt
    }
    columns.last().push(index)
    height += size.height + gap
  }
  columns
}

#let arrangements(sizes) = for first in range(sizes.len()) {
  for last in range(first, sizes.len()) {
    let stacked(indices) = indices.map(index => sizes.at(index).height + gap).sum() - gap
    let columns = pour(sizes, stacked(range(first, last + 1)))
    let width = columns.map(column => calc.max(..column.map(index => sizes.at(index).width)) + gap).sum() - gap
    let height = calc.max(..columns.map(stacked))
    for paper in ((long, short), (short, long)) {
      let room = (paper.first() - 2 * margin, paper.last() - 2 * margin - title-height)
      ((factor: calc.min(room.first() / width, room.last() / height, 1.6 * zoom), columns: columns, paper: paper),)
    }
  }
}

#for (number, sheet) in content.sheets.enumerate(start: 1) {
  context {
    let blocks = sheet.blocks.map(natural)
    let best = arrangements(blocks.map(measure)).sorted(key: way => -way.factor).first()
    page(width: best.paper.first(), height: best.paper.last(), margin: margin, {
      block(height: title-height, below: 0pt, grid(
        columns: (auto, 1fr),
        column-gutter: 10mm,
        align: (left, right),
        text(size: 18pt * zoom, weight: "bold", sheet.title),
        text(size: 10pt * zoom, fill: muted)[#content.subtitle \ #number / #content.sheets.len()],
      ))
      let body = grid(
        columns: best.columns.len(),
        column-gutter: gap,
        ..best.columns.map(column => stack(spacing: gap, ..column.map(index => blocks.at(index)))),
      )
      let size = measure(body)
      let free = best.paper.first() - 2 * margin - size.width * best.factor
      place(top + left, dx: free / 2, dy: title-height, scale(best.factor * 100%, origin: top + left, box(..size, body)))
    })
  }
}
