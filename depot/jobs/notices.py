"""Mail about a scheduled run that failed or left work undone."""

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mass_mail
from django.db.models import Q
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from depot.models import Job, Role


def send_notice(job_id: int) -> None:
    if not settings.MAIL_IS_SET_UP:
        return
    job = Job.objects.select_related("depot", "plan", "schedule").get(pk=job_id)
    with translation.override(settings.LANGUAGE_CODE):
        trouble = job.trouble
        if not trouble:
            return
        subject = " ".join(f"{_('Oborot')}, {job.depot}: {trouble}".split())  # one line, whatever the name
        link = settings.SITE_URL + reverse("admin:job", args=[job.pk])
        body = f"{job.depot}\n{job.schedule or ''}\n\n{trouble}\n\n{link}\n"
    send_mass_mail([(subject, body, None, [address]) for address in _addresses(job)])


def _addresses(job: Job) -> list[str]:
    planners = Q(memberships__depot=job.depot_id, memberships__role__in=Role.PLANNER.and_above)
    author = Q(pk=job.created_by_id, is_superuser=True)
    people = User.objects.filter(planners | author, is_active=True).exclude(email="")
    return sorted(set(people.values_list("email", flat=True)))
