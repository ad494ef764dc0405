"""From bytes to sheets of cells. Nothing here knows the scenario's tables."""
