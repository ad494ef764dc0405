"""The values that the solvers and the auditor share. They hold data, and no planning logic."""
