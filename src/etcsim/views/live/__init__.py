"""The live view: a page that shows a run as it goes, and replays it afterwards.

All that the page shows is read from the recording (`frames`), so a replay looks just the same.
All that it does to a run goes one of two ways: to the run's pace, which changes no result; or, in a
driven run, to `helm`, as an action that a scenario could hold. The page keeps only which window of
the DMI is open and what has been typed into it.
"""
