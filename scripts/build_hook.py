"""Puts the compiled translations and the templates into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel":
            return
        root = Path(self.root)
        runpy.run_path(str(root / "scripts" / "catalogues.py"), run_name="__main__")
        # An editable install reads the checkout's templates; a copy would go stale.
        if version != "editable":
            build_data["force_include"][str(root / "templates")] = "depot/templates"
