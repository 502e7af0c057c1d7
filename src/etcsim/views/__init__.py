"""What people look at: the report, the live view and exported files."""
