import pytest
from rest_framework.authtoken.models import Token
from rest_framework.test import APIClient


class Api:
    """A client with a user's token, which asserts each answer's status."""

    def __init__(self, user):
        token = Token.objects.create(user=user).key
        self.client = APIClient(headers={"Authorization": f"Token {token}", "Accept-Language": "en"})

    def call(self, method, path, body=None, status=200, **options):
        response = getattr(self.client, method)(f"/api/v1/{path}", body, **options)
        assert response.status_code == status, response.content
        return response.json() if response.headers.get("Content-Type") == "application/json" else response

    def get(self, path, status=200):
        return self.call("get", path, status=status)

    def post(self, path, body=None, status=200, **options):
        return self.call("post", path, body, status, **options)


@pytest.fixture
def api(approver):
    return Api(approver)
