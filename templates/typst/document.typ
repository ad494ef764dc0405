#import "blocks.typ": fonts, muted, show-block

#let content = json(bytes(sys.inputs.content))
#let is-long = content.contents != none

#set document(title: content.title)
#set text(font: fonts, size: 10.5pt, lang: content.language)
#set heading(numbering: if is-long { "1" })
#show heading: set text(size: 14pt)
#show heading: set block(above: 1.6em, below: 0.8em)
#set page(paper: "a4", footer: context {
  set text(size: 8.5pt, fill: muted)
  grid(
    columns: (1fr, auto),
    column-gutter: 1em,
    (content.title, content.subtitle).filter(part => part != "").join(". "),
    counter(page).display("1 / 1", both: true),
  )
})

#let title = block(below: 1.2em, {
  text(size: if is-long { 24pt } else { 17pt }, weight: "bold", content.title)
  if content.subtitle != "" { block(above: 0.9em, text(size: 12pt, fill: muted, content.subtitle)) }
})

#if is-long {
  page(margin: 25mm, footer: none, {
    v(25mm)
    title
    v(12mm)
    outline(title: content.contents)
  })
} else if content.sections == () { title }

// Neighbouring sections that lie the same way share pages.
#let runs = ()
#for section in content.sections {
  if runs != () and runs.last().first().wide == section.wide { runs.last().push(section) } else {
    runs.push((section,))
  }
}

#for (index, run) in runs.enumerate() {
  let wide = run.first().wide
  let margin = if wide { (x: 15mm, top: 11mm, bottom: 15mm) } else { (left: 21mm, right: 15mm, y: 18mm) }
  page(flipped: wide, margin: margin, {
    if index == 0 and not is-long { title }
    for section in run {
      if section.title != content.title { heading(section.title) }
      for (place, item) in section.blocks.enumerate() {
        let body = show-block(item, if wide { 450pt } else { 670pt })
        // An opening note stays with what it introduces.
        let opens = place == 0 and item.block == "note" and section.blocks.len() > 1
        if opens { block(sticky: true, body) } else { body }
      }
    }
  })
}
