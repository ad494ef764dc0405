"""The site's settings, from the environment. `DATABASE_URL` makes a server of it; see docs/server.md."""

from datetime import timedelta
from importlib.metadata import version

import environ

from depot import limits
from depot.admin.theme import UNFOLD as UNFOLD
from depot.paths import LOCALE_DIR, TEMPLATES_DIR
from depot.server.folder import data_folder, own_secret_key

env = environ.Env()

VERSION = version("oborot")
DATA_DIR = data_folder()
IS_SERVER = bool(env.str("DATABASE_URL", ""))
DEBUG = env.bool("OBOROT_DEBUG", False)
# The hosts of a server must share one key, so there it is never made up.
SECRET_KEY = env.str("OBOROT_SECRET_KEY") if IS_SERVER else own_secret_key(DATA_DIR)

# Addresses. The loopback names stay allowed for health checks.
PUBLIC_HOSTS = env.list("OBOROT_HOSTS", default=[])
ALLOWED_HOSTS = [*PUBLIC_HOSTS, "localhost", "127.0.0.1", "[::1]"]
HTTPS = env.bool("OBOROT_HTTPS", IS_SERVER)
_first_host = f"{'https' if HTTPS else 'http'}://{PUBLIC_HOSTS[0]}" if PUBLIC_HOSTS else ""
SITE_URL = (env.str("OBOROT_URL", "") or _first_host).rstrip("/")
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL and "*" not in SITE_URL else []
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_REDIRECT_EXEMPT = [r"^health/$", r"^ready/$"]

INSTALLED_APPS = [
    "depot",
    "unfold",
    "django.contrib.admin.apps.SimpleAdminConfig",  # the pages register with their own site
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "rest_framework.authtoken",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "django_celery_beat",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "depot.server.guards.GuardMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "depot.urls"
WSGI_APPLICATION = "depot.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATES_DIR],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
# Static files are served from where they are installed, so there is no collecting step.
STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = limits.MAX_UPLOAD_BYTES

if IS_SERVER:
    _database = {**env.db("DATABASE_URL"), "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
    _database["OPTIONS"] = {"connect_timeout": 10, **_database.get("OPTIONS", {})}
else:
    _database = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / "oborot.sqlite3",
        # SQLite locks no rows. A transaction that takes the write lock at once does that work instead.
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL",
        },
    }
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = env.str("OBOROT_LANGUAGE", "") or "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [LOCALE_DIR]
TIME_ZONE = env.str("OBOROT_TIME_ZONE", "") or "Europe/Moscow"
USE_TZ = True

LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# A depot often shares one address, so one person's slips must not lock out the rest.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "oborot/locked_out.html"
AXES_VERBOSE = False

MAIL_IS_SET_UP = bool(env.str("EMAIL_URL", ""))
if MAIL_IS_SET_UP:
    vars().update(env.email("EMAIL_URL"))
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = env.str("OBOROT_MAIL_FROM", "") or "oborot@localhost"

# A running job that has shown no sign of life for this long has lost its worker.
JOB_ORPHAN_S = env.float("OBOROT_ORPHAN_S", 60.0)
JOB_SWEEP_S = JOB_ORPHAN_S / 4

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object]
if REDIS_URL:
    CELERY_BROKER_URL = REDIS_URL
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 5, "max_retries": 1}
else:
    CELERY_BROKER_URL = "embedded"
    CELERY_BROKER_TRANSPORT = "depot.jobs.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"folder": str(DATA_DIR / "broker")}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = bool(REDIS_URL)  # for `celery inspect ping`
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# With both, a busy worker holds back no message that an idle one could take.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False  # a running job needs no broker
CELERY_IMPORTS = ["depot.jobs.tasks"]
CELERY_TIMEZONE = TIME_ZONE
CELERY_RESULT_EXPIRES = None
CELERY_BEAT_SCHEDULER = "django_celery_beat.schedulers:DatabaseScheduler"
CELERY_BEAT_SYNC_EVERY = 1
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "oborot.sweep", "schedule": JOB_SWEEP_S, "options": {"expire_seconds": 60}}
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["depot.api.filters.Filters"],
    "DEFAULT_PARSER_CLASSES": [
        "depot.api.conventions.JSONParser",
        "rest_framework.parsers.MultiPartParser",
        "rest_framework.parsers.FormParser",
    ],
    "DEFAULT_PAGINATION_CLASS": "depot.api.conventions.Pages",
    "DEFAULT_SCHEMA_CLASS": "depot.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "depot.api.errors.handle_error",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Oborot API",
    "DESCRIPTION": "Scenarios, jobs, plans and calculations of a locomotive depot.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "ENUM_NAME_OVERRIDES": {
        "JobKind": "depot.models.jobs.Job.Kind",
        "ScheduleKind": "depot.models.schedules.Schedule.Kind",
        "ChangeAction": ["set", "add", "remove"],
        "LinkAction": ["pin", "forbid", "release"],
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": env.str("OBOROT_LOG_LEVEL", "") or "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
