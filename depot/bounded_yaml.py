"""Reads a YAML file that nobody has vouched for."""

from pathlib import Path

import yaml

from depot.limits import MAX_YAML_ALIASES, MAX_YAML_BYTES, MAX_YAML_DEPTH, MEGABYTE
from traction.findings import Finding, TractionError

__all__ = ["read_yaml"]

# The base loader knows no tags and no merge keys, and an alias is only a reference: nothing can expand.
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_yaml(path: Path) -> object:
    """Mappings, lists and text; a number stays its text."""
    with path.open("rb") as file:
        data = file.read(MAX_YAML_BYTES + 1)
    if len(data) > MAX_YAML_BYTES:
        raise TractionError(Finding("yaml_too_large", path.name, MAX_YAML_BYTES / MEGABYTE))
    try:
        _check_shape(data, path.name)
        return yaml.load(data, LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        reason = getattr(error, "problem", None) or getattr(error, "reason", "")
        details = {"line": str(mark.line + 1) if mark else "?", "reason": str(reason)[:200]}
        raise TractionError(Finding("yaml_malformed", path.name, details=dict(details))) from None


def _check_shape(data: bytes, name: str) -> None:
    """On the stream of events, before anything recursive sees the file."""
    depth = aliases = 0
    for event in yaml.parse(data, LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        aliases += isinstance(event, yaml.AliasEvent)
        if depth > MAX_YAML_DEPTH:
            raise TractionError(Finding("yaml_too_deep", name, MAX_YAML_DEPTH))
        if aliases > MAX_YAML_ALIASES:
            raise TractionError(Finding("yaml_too_many_aliases", name, MAX_YAML_ALIASES))
