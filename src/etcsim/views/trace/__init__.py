"""Any trace as a timeline: a juridical file, a log of hex lines, a capture or a run.

    sources.py   tells what a file is by its content, and picks its reader
    log.py, juridical.py, capture.py, run.py
                 each yield `Found` bits with their time and place, and what they `Skipped`
    rows.py      decodes what was found, in the system version of its session
    formats.py   writes the rows as text, CSV or JSON Lines
    journey.py   makes a recording of a juridical file, for the report and the replay

What must stay true:
- Damage never ends the reading while anything sound may follow, and nothing is left out unsaid.
- A trace is not trusted. Its text reaches a terminal or a spreadsheet only through formats.py.
"""
