"""The admin site. Any active user may sign in; roles in depots decide what they see."""

from typing import Any

from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.contrib.auth.views import LogoutView
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, AuthenticationForm, UserChangeForm, UserCreationForm
from unfold.sites import UnfoldAdminSite

__all__ = ["site"]


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The user name or the password is wrong. Both are case-sensitive."),
    }

    def confirm_login_allowed(self, user: Any) -> None:
        """The admin's own form asks for the staff flag. Inactive users never get this far."""


class Workplace(UnfoldAdminSite):
    login_template = "oborot/login.html"
    final_catch_all_view = False

    def __init__(self) -> None:
        super().__init__()
        self.login_form = SignInForm

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active

    def logout(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return LogoutView.as_view(next_page="admin:login")(request)


class AccountAdmin(UserAdmin, ModelAdmin):
    """For administrators. An account is switched off, never deleted, so that its history keeps its author."""

    form = UserChangeForm
    add_form = UserCreationForm
    change_password_form = AdminPasswordChangeForm
    list_display = ("username", "last_name", "first_name", "email", "is_superuser", "is_active")
    list_filter = ()
    actions = None
    filter_horizontal = ()
    fieldsets = (
        (None, {"fields": ("username", "password", "last_name", "first_name", "email")}),
        (
            _("Access"),
            {
                "fields": ("is_active", "is_superuser"),
                "description": _("Roles are given on each depot's page. A superuser has them all."),
            },
        ),
    )
    add_fieldsets = (
        (None, {"fields": ("username", "last_name", "first_name", "email", "password1", "password2")}),
    )

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        """Administrators cannot lock themselves out."""
        return ("is_active", "is_superuser") if obj == request.user else ()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


site = Workplace()
site.register(User, AccountAdmin)
