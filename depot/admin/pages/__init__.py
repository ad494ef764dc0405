"""The pages, a module for each step of the planner's work. They read by `reading` and write by `actions`."""
