"""Published studies on top of the ПТР method: line capacity, weight reserve, and heavy-train safety."""
