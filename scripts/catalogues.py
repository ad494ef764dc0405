"""Reads the Russian catalogues, one file an area, and compiles them without GNU gettext."""

from pathlib import Path

from babel.messages import Catalog, mofile, pofile

ROOT = Path(__file__).resolve().parent.parent
RUSSIAN = ROOT / "depot" / "locale" / "ru"


def read_catalogues() -> dict[str, Catalog]:
    catalogues = {}
    for path in sorted(RUSSIAN.glob("*.po")):
        with path.open("rb") as source:
            catalogues[path.name] = pofile.read_po(source, locale="ru", abort_invalid=True)
    return catalogues


def compile_catalogues() -> None:
    merged = Catalog(locale="ru", fuzzy=False)
    for catalogue in read_catalogues().values():
        for message in catalogue:
            if message.id:
                merged[message.id] = message
    target = RUSSIAN / "LC_MESSAGES" / "django.mo"
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(".draft.mo")
    with draft.open("wb") as output:
        mofile.write_mo(output, merged)
    draft.replace(target)


if __name__ == "__main__":
    compile_catalogues()
