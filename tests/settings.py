"""The site's own settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["OBOROT_DATA"] = tempfile.mkdtemp(prefix="oborot-test-")
os.environ.setdefault("OBOROT_HTTPS", "no")
atexit.register(shutil.rmtree, os.environ["OBOROT_DATA"], ignore_errors=True)

from depot.settings import *  # noqa: E402, F403
from depot.settings import DATABASES, IS_SERVER  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if not IS_SERVER:
    # A file rather than memory, so that a worker's process can open it too.
    DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}
