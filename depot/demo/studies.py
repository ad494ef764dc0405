"""One example of each study: its name, its calculation and its parameters."""

STUDIES: tuple[tuple[str, str, dict[str, str]], ...] = ()
