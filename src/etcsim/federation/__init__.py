"""Joins the services into one run: the clock, the links and the two runtimes."""
