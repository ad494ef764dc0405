from pathlib import Path

import unfold
from django.utils import translation
from django.utils.translation import trans_real


def test_each_of_the_themes_strings_has_russian(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "scripts")
    from check_translations import source_strings

    # None of the theme's optional applications is installed.
    parts = [part for part in Path(unfold.__file__).parent.iterdir() if part.name != "contrib"]
    keys = {f"{context}\x04{text}" if context else text for (context, text), _ in source_strings(parts)}
    with translation.override("ru"):
        russian = trans_real.catalog()._catalog

    assert len(keys) > 100
    assert [key for key in keys if not russian.get(key) and not russian.get((key, 0))] == []
