import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from depot.language import use_language

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The reference data beside the checkout: others' files, which the project does not carry."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("the reference data is not in ../shared")
    return folder


@pytest.fixture(autouse=True)
def _english():
    use_language("en")
