"""Passwords that Oborot makes up: the first one, and one for a user who is locked out."""

from axes.utils import reset as unlock
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.crypto import get_random_string
from django.utils.translation import gettext as _

FIRST_USER = "admin"
# None of these is easily mistaken for another.
ALPHABET = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def create_first_user() -> str | None:
    """Returns the password, if there was no user yet. It is stored nowhere."""
    if User.objects.exists():
        return None
    password = get_random_string(16, ALPHABET)
    User.objects.create_superuser(FIRST_USER, password=password)
    return password


def reset_password(name: str) -> str:
    user = User.objects.filter(username=name).first()
    if user is None:
        names = ", ".join(User.objects.filter(is_superuser=True).values_list("username", flat=True))
        message = _("There is no user “{name}”. The administrators are: {names}.")
        raise ValidationError(message.format(name=name, names=names or "—"))
    password = get_random_string(16, ALPHABET)
    user.set_password(password)
    user.save()
    unlock(username=name)
    return password
