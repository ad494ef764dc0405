"""Traction calculations by the ПТР method."""
