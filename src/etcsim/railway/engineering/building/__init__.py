"""Makes the Plan from a scenario in which every signal, section, balise group and route stands.

It takes each as it is given, whether a person or the design wrote it, and refuses what would make
the line unsafe or leave a train unable to run. The one thing that it adds is a start route for
each place where a mission begins, since those follow from the timetable.
"""
