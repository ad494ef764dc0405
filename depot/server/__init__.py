"""Running the site: its data folder, its processes, its guards and its backups."""
