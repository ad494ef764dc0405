"""The site's addresses. Every page is for those who have signed in."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.urls import URLPattern, include, path
from django.views.i18n import set_language

from depot.admin.pages import (
    adjusting,
    ahead,
    calculations,
    depots,
    history,
    home,
    jobs,
    plans,
    printing,
    results,
    scenarios,
    schedules,
    tables,
    uploads,
)
from depot.admin.site import site


def page(route: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
    return path(route, site.admin_view(view), name=name)


def under(prefix: str, *patterns: Any) -> Any:
    return path(prefix, include(list(patterns)))


PAGES = [
    page("", home.home, "index"),
    page("workbooks/<slug:kind>.xlsx", scenarios.workbook, "workbook"),
    page("scenarios/", scenarios.scenario_list, "scenarios"),
    page("scenarios/upload/", uploads.workbook, "upload"),
    page("scenarios/gtfs/", uploads.feed, "upload_gtfs"),
    under(
        "scenarios/<int:pk>/",
        page("", scenarios.overview, "scenario"),
        page("plan/", scenarios.plan, "scenario_plan"),
        page("days/", ahead.next_days, "scenario_days"),
        page("copy/", scenarios.copy, "scenario_copy"),
        page("delete/", scenarios.delete, "scenario_delete"),
        page("upload/", uploads.replacement, "scenario_upload"),
        page("export.<slug:suffix>", scenarios.export, "scenario_export"),
        page("history/", history.scenario_history, "scenario_history"),
        page("settings/", tables.settings, "settings"),
        page("tables/<slug:name>/", tables.table_page, "table"),
        page("tables/<slug:name>/add/", tables.add_row, "row_add"),
        page("tables/<slug:name>/upload/", uploads.table, "table_upload"),
        page("tables/<slug:name>/clear/", tables.delete_rows, "table_clear"),
        page("tables/<slug:name>/<int:number>/", tables.edit_row, "row"),
        page("tables/<slug:name>/<int:number>/delete/", tables.delete_rows, "row_delete"),
        page("calculations/<slug:slug>/", calculations.start, "calculation"),
        page("studies/", calculations.run_studies, "run_studies"),
    ),
    page("plans/", plans.plan_list, "plans"),
    page("plans/compare/", plans.compare, "compare"),
    under(
        "plans/<int:pk>/",
        page("", plans.section, "plan"),
        page("sections/<slug:key>/", plans.section, "plan_section"),
        page("changes/", plans.changes, "plan_changes"),
        page("versions/", plans.versions, "plan_versions"),
        page("approve/", plans.approve, "plan_approve"),
        page("delete/", plans.delete, "plan_delete"),
        page("next-month/", ahead.next_month, "plan_next_month"),
        page("adjust/", adjusting.choices, "plan_adjust"),
        page("replan/", adjusting.replan, "plan_replan"),
        page("link/", adjusting.link, "plan_link"),
        page("trip/", adjusting.trip, "plan_trip"),
        page("sickness/", adjusting.sickness, "plan_sickness"),
        page("print/", printing.choices, "plan_print"),
        page("day/", printing.day_sheet, "plan_day"),
        page("crew/", printing.crew_month, "plan_crew"),
        page("files/<str:name>", printing.download, "plan_download"),
    ),
    page("jobs/", jobs.job_list, "jobs"),
    under(
        "jobs/<int:pk>/",
        page("", jobs.job_page, "job"),
        page("progress/", jobs.progress, "job_progress"),
        page("outcome/", jobs.outcome, "job_outcome"),
        page("stop/", jobs.stop, "job_stop"),
        page("cancel/", jobs.cancel, "job_cancel"),
        page("dismiss/", jobs.dismiss, "job_dismiss"),
    ),
    page("calculations/", calculations.calculation_list, "calculations"),
    page("calculations/table-text/", uploads.table_text, "table_text"),
    page("results/<int:pk>/", results.result_page, "result"),
    page("results/<int:pk>/proposals/<int:index>/try/", results.try_proposal, "proposal_try"),
    page("results/<int:pk>/proposals/<int:index>/copy/", results.copy_with_proposal, "proposal_copy"),
    page("results/<int:pk>/proposals/<int:index>/apply/", results.apply_proposal, "proposal_apply"),
    page("schedules/", schedules.schedule_list, "schedules"),
    page("schedules/add/", schedules.edit, "schedule_add"),
    page("schedules/<int:pk>/", schedules.edit, "schedule"),
    page("schedules/<int:pk>/run/", schedules.run_now, "schedule_run"),
    page("schedules/<int:pk>/delete/", schedules.delete, "schedule_delete"),
    page("history/", history.history, "history"),
    page("depots/", depots.depot_list, "depots"),
    page("depots/<int:pk>/", depots.members, "depot"),
    page("depots/<int:pk>/rename/", depots.rename, "depot_rename"),
    page("depots/<int:pk>/delete/", depots.delete, "depot_delete"),
    page("depots/<int:pk>/members/<int:user_pk>/remove/", depots.remove_member, "depot_remove"),
    page("account/", depots.account, "account"),
]
# The home page takes the place of the admin's own, and no model needs the other two.
REPLACED = ("index", "view_on_site", "autocomplete")
ADMIN_PAGES = [pattern for pattern in site.get_urls() if getattr(pattern, "name", "") not in REPLACED]

urlpatterns = [
    path("language/", set_language, name="set_language"),
    path("", ([*PAGES, *ADMIN_PAGES], "admin", site.name)),
]
