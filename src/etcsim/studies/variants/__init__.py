"""`etcsim study`: variants of one scenario, each run with the same seeds, and compared.

`definition` reads the study's file, and checks every variant before anything runs. `running` makes
the runs on several processes or on a `cluster`, and keeps each outcome in a file. `figures` turns
the outcomes into means with intervals, and `presentation` into a table and a report.

What must stay true:
- A run's file is named by a hash of all that decides it. So a study that is started again finds
  its finished runs, and never takes one from a scenario that has since been edited.
- The figures follow from the outcomes alone, not from the order in which the runs finished.
- A run that failed is named, and is in no figure. A difference between two variants counts only the
  seeds that succeeded in both.
"""
