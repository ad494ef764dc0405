"""The HTTP API, version 1. It reads through `depot.reading` and writes through `depot.actions`."""
