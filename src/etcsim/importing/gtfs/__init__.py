"""A timetable as GTFS Schedule, in a zip archive or a folder."""
