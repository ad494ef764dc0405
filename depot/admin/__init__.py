"""The planner's workplace in the browser. The settings import `theme`, so nothing is imported here."""
