"""Train numbers by category: odd one way, even the other."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Category:
    names: tuple[str, ...]
    group: str  # passenger, mixed, freight, light, works or suburban
    spans: tuple[tuple[int, int], ...]  # first and last

    def holds(self, number: int) -> bool:
        return any(first <= number <= last for first, last in self.spans)

    def free_pairs(self, taken: Collection[str]) -> Iterator[tuple[str, str]]:
        """An odd number with the even one after it."""
        for first, last in self.spans:
            for odd in range(first | 1, last, 2):
                if str(odd) not in taken and str(odd + 1) not in taken:
                    yield str(odd), str(odd + 1)


def _folded(name: str) -> str:
    return " ".join(name.casefold().replace("ё", "е").split())


def find_category(categories: Iterable[Category], name: str) -> Category | None:
    return next((item for item in categories if _folded(name) in map(_folded, item.names)), None)
