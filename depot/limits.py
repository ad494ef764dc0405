"""What Oborot refuses to take on. Each limit is far above what a large depot brings."""

MEGABYTE = 1024 * 1024

MAX_UPLOAD_BYTES = 20 * MEGABYTE  # a workbook, a CSV file, or a zip of them
MAX_UNZIPPED_BYTES = 100 * MEGABYTE  # all of a zip, an .xlsx or an .ods
MAX_ARCHIVE_FILES = 1_000
MAX_SHEETS = 100  # or CSV files
MAX_SETTING_ROWS = 500
MAX_TABLE_ROWS = 100_000
MAX_TABLE_COLUMNS = 256
MAX_SCENARIO_CELLS = 3_000_000  # counting the empty cells between filled ones
MAX_CELL_CHARACTERS = 1_000
MAX_WORKBOOK_MEMORY_BYTES = 768 * MEGABYTE  # of the process that opens it
MAX_WORKBOOK_READ_S = 60
MAX_REPORTED_ISSUES = 200

MAX_FEED_BYTES = 200 * MEGABYTE  # GTFS
MAX_FEED_UNZIPPED_BYTES = 1_000 * MEGABYTE
MAX_FEED_ROWS = 1_000_000  # in one file of a feed
MAX_FEED_STREAMED_ROWS = 20_000_000  # in stop_times.txt and calendar_dates.txt, which are not held in memory
MAX_FEED_DAYS = 31

MAX_YAML_BYTES = 5 * MEGABYTE
MAX_YAML_DEPTH = 20
MAX_YAML_ALIASES = 100

MAX_TIME_LIMIT_S = 3_600
MAX_QUEUED_JOBS = 100  # waiting or running, for one depot
MAX_REQUESTS_PER_MIN = 6_000  # for one user
MAX_ANONYMOUS_REQUESTS_PER_MIN = 300
