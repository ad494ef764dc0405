from django.urls import include, path

from depot.server import health

urlpatterns = [
    path("health/", health.health, name="health"),
    path("ready/", health.ready, name="ready"),
    path("api/", include("depot.api.urls")),
    path("", include("depot.admin.urls")),
]
