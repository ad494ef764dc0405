"""The driving card: the regime of least energy that keeps a given time."""

from traction.driving.card import DrivingCard, driving_card

__all__ = ["DrivingCard", "driving_card"]
