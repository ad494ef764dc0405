"""Depots and the roles in them, for administrators; and each user's own account."""

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST
from rest_framework.authtoken.models import Token

from depot import actions
from depot.access import require_administrator
from depot.admin.frame import Crumbs, Visit, form_for, refusals_on, show, url
from depot.models import Depot, Role


class DepotForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the depot"), max_length=200)


class RoleForm(forms.Form):
    member = forms.ModelChoiceField(
        User.objects.filter(is_active=True, is_superuser=False).order_by("username"),
        label=gettext_lazy("user"),
    )
    role = forms.ChoiceField(choices=Role.choices, label=gettext_lazy("role"), initial=Role.PLANNER)


def _find(request: Visit, pk: int) -> Depot:
    found = get_object_or_404(Depot.objects.visible_to(request.user), pk=pk)
    require_administrator(request.user)
    return found


def _crumbs(*depots: Depot) -> Crumbs:
    return [(_("Depots and roles"), url("depots")), *((item.name, url("depot", item.pk)) for item in depots)]


def depot_list(request: Visit) -> HttpResponse:
    require_administrator(request.user)
    form = form_for(request, DepotForm)
    if form.is_valid():
        with refusals_on(form):
            return redirect(url("depot", actions.create_depot(request.user, form.cleaned_data["name"]).pk))
    depots = Depot.objects.annotate(
        member_count=Count("memberships", distinct=True), scenario_count=Count("scenarios", distinct=True)
    )
    return show(request, "depots", _("Depots and roles"), depots=depots.order_by("name"), form=form)


def members(request: Visit, pk: int) -> HttpResponse:
    depot = _find(request, pk)
    form = form_for(request, RoleForm)
    if form.is_valid():
        with refusals_on(form):
            actions.set_role(request.user, depot, **form.cleaned_data)
            messages.success(request, _("The role is saved."))
            return redirect(url("depot", pk))
    memberships = depot.memberships.select_related("user")
    return show(request, "depot", depot.name, _crumbs(), depot=depot, memberships=memberships, form=form)


@require_POST
def remove_member(request: Visit, pk: int, user_pk: int) -> HttpResponse:
    actions.remove_member(request.user, _find(request, pk), get_object_or_404(User, pk=user_pk))
    return redirect(url("depot", pk))


def rename(request: Visit, pk: int) -> HttpResponse:
    depot = _find(request, pk)
    form = form_for(request, DepotForm, initial={"name": depot.name})
    if form.is_valid():
        with refusals_on(form):
            actions.rename_depot(request.user, depot, form.cleaned_data["name"])
            return redirect(url("depot", pk))
    return show(request, "form", _("Rename"), _crumbs(depot), form=form, submit=_("Save"))


def delete(request: Visit, pk: int) -> HttpResponse:
    depot = _find(request, pk)
    form = form_for(request, DepotForm)
    if form.is_valid() and form.cleaned_data["name"] != depot.name:
        form.add_error("name", _("This is not the depot's name."))
    if form.is_valid():
        with refusals_on(form):
            actions.delete_depot(request.user, depot)
            return redirect(url("depots"))
    lead = _(
        "All its scenarios and plans, approved ones too, are deleted for good. Type its name to confirm."
    )
    title = _("Delete the depot")
    return show(request, "form", title, _crumbs(depot), form=form, lead=lead, submit=title, danger=True)


def account(request: Visit) -> HttpResponse:
    """A new token is shown once, in the answer to the request that made it."""
    new_token = ""
    if request.method == "POST":
        if "revoke" in request.POST:
            actions.revoke_token(request.user)
            return redirect(url("account"))
        new_token = actions.issue_token(request.user)
    return show(
        request,
        "account",
        _("Your account"),
        memberships=request.user.memberships.select_related("depot"),
        token=Token.objects.filter(user=request.user).first(),
        new_token=new_token,
    )
