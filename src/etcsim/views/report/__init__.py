"""report.html: one file that explains a run, or compares two."""
