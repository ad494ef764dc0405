from django.contrib.auth.decorators import login_required
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerView
from rest_framework.routers import SimpleRouter

from depot.api.accounts import AccountViews, DepotViews, HistoryViews
from depot.api.calculations import CalculationList, ResultViews, calculation_views
from depot.api.jobs import JobViews, ScheduleViews
from depot.api.plans import PlanViews
from depot.api.scenarios import ScenarioViews
from depot.calculations import all_calculations

app_name = "api"

router = SimpleRouter()
router.trailing_slash = "/?"  # a file's address reads better without one, and a POST cannot be redirected
router.register("account", AccountViews, "account")
router.register("depots", DepotViews, "depot")
router.register("scenarios", ScenarioViews, "scenario")
router.register("jobs", JobViews, "job")
router.register("plans", PlanViews, "plan")
router.register("calculations", CalculationList, "calculation")
for calculation in all_calculations():
    router.register(
        f"calculations/{calculation.slug}", calculation_views(calculation), calculation.slug + "-calculation"
    )
router.register("results", ResultViews, "result")
router.register("schedules", ScheduleViews, "schedule")
router.register("history", HistoryViews, "history")

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="api:docs")),
    path("v1/", RedirectView.as_view(pattern_name="api:docs")),
    path("v1/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("v1/docs/", login_required(SpectacularSwaggerView.as_view(url_name="api:schema")), name="docs"),
    path("v1/", include(router.urls)),
]
