"""Plain tables in CSV or xlsx: a line's profile, or a timetable."""
