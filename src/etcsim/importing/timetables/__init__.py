"""Makes a scenario's trains of a real timetable, whichever format it came in.

A reader gives `services`: trains that call at *stations*, by name, on the day that `days` picks. A
scenario's train calls at *stops*, each on one track. There are two ways from the one to the other.

On a line that is given, `matching` finds each station by its name, code or place, and `laying`
chooses the platforms that each train can reach one after another.

With no line, one is made up. `links` works out which stations are neighbours and how far apart,
`platforms` where a train must be able to pass another, and `made_up` builds the tracks.

Either way `booking` writes the trains. A booked time is never moved to suit the line: whether the
trains can keep their times is what the run is to show.
"""
