// A page for each chart, to be saved as pictures.
#import "blocks.typ": picture

#set page(width: auto, height: auto, margin: 0pt)
#for chart in json(bytes(sys.inputs.content)).charts { page(picture(chart, chart.width * 1pt)) }
