"""The Oborot application: scenarios, the pipeline, reports, the site and the command."""
