import pytest
from django.test import Client

from tests.depot.admin.reading_pages import Reader


@pytest.fixture
def as_user():
    return lambda user: Reader(Client(), user)


@pytest.fixture
def reader(as_user, planner):
    return as_user(planner)
