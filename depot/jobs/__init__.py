"""Jobs: rows in the database, which Celery's workers claim and run."""
