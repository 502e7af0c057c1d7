"""The driver, who knows the timetable and the route, and sees the DMI and the signals."""
