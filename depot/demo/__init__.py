"""A fictional depot that shows the whole chain. Its line, trains and people are invented."""

from depot.demo.scenario import demo_scenario

__all__ = ["demo_scenario"]
