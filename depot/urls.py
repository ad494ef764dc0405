from django.urls import include, path

urlpatterns = [
    path("", include("depot.admin.urls")),
]
