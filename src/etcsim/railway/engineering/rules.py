"""The figures by which a line is engineered. docs/engineering.md gives the reasons."""

from typing import Final

SAME_PLACE_M: Final = 1e-3
"""Places so close differ only by the rounding of lengths."""

# Trains
ANTENNA_M: Final = 3.0
"""From the front of a train back to its antenna (SUBSET-040 4.1.2.2)."""
STOP_TOLERANCE_M: Final = 10.0

# Junctions
FOULING_M: Final = 30.0
"""How far a junction's detection section reaches along each track."""
WAITING_PLACE_M: Final = 200.0
"""A line so long can hold a train, so the junction at its end gets a signal."""

# Signals
STOP_TO_SIGNAL_M: Final = 40.0
LEAST_STOP_TO_SIGNAL_M: Final = 12.0
OPPOSED_START_M: Final = 2.0
"""Added where a train enters facing the other way, whose antenna would be over a signal's group."""
LEAST_BLOCK_M: Final = 25.0
LEAST_ROOM_IN_REAR_M: Final = 12.0
SHORT_OVERLAP_M: Final = 40.0
"""Below this, a release speed calculated on board is next to nothing."""
CIRCUIT_SHARE: Final = 0.4
"""How far round a circuit with one signal a second is put."""
SHORT_OF_SIGNAL_M: Final = 200.0
"""How far short of a signal a train may wait: it need not draw up from a stop that is so near."""

# Level 3
GUARD_REACH_M: Final = 500.0
"""A signal further than this from a junction does not count as its guard in moving block."""
ENTRY_BLOCKS_M: Final = 2500.0
"""How far fixed blocks go on into Level 3, for trains that come without a radio authority."""
STATION_TRACK_M: Final = 1500.0
"""Between two junctions, less moving block than this keeps its signals and its train detection."""
STOP_TO_MARKER_M: Final = 500.0
"""From a stop to a marker board that divides moving block: room for a driver to brake in."""
LEAST_STOP_TO_MARKER_M: Final = 100.0

# Balises
BALISE_SPACING_M: Final = 3.0
"""Within a group: at most 12 m (SUBSET-040 4.1.1.2)."""
GROUP_GAPS_M: Final = (13.0, 3.0)
"""Between groups: what is wanted, then what will do."""
AUTHORITY_BALISES: Final = 3
FIXED_BALISES: Final = 2
LAST_BALISE_TO_SIGNAL_M: Final = 14.0
"""At least 13.8 m to the section that puts the signal to stop (SUBSET-040 4.1.1.5)."""
LEAST_BALISE_TO_SIGNAL_M: Final = 3.0
"""1.3 m and the run during Tn (SUBSET-040 4.1.1.4), at the speed of a train that draws up."""
MOST_BALISE_TO_SIGNAL_M: Final = 80.0
"""A train must stand short of the group, and its driver still be at the signal."""
MOST_BALISE_TO_BORDER_M: Final = 150.0
STANDING_MARGIN_M: Final = 4.0
"""From a standing train's antenna to the signal's group: the side lobe (SUBSET-040 4.1.1.3) and
the driver's error."""
BEYOND_START_GROUP_M: Final = 10.0
"""From the last balise of a start group to a place that the train may have to stop short of."""
BETWEEN_GUARDS_M: Final = 15.0
"""Between two groups that order "stop if in SR": a driver has to stop there and override again."""
BEFORE_SIGNAL_M: Final = 120.0
BEFORE_STOP_M: Final = 60.0
SAME_LOCATION_M: Final = 25.0
"""Groups so close serve alike to locate a train: its odometry adds about a metre of doubt."""
GROUP_SPACING_M: Final = 1500.0
"""The longest run without a group."""
LONG_BLOCK_M: Final = 3000.0
"""In a longer Level 1 block, the groups along the way repeat the authority."""
BALISES_IN_WINDOW: Final = 8
BALISE_WINDOW_S: Final = 0.8
"""SUBSET-040 4.1.1.6"""

# Borders, in seconds at line speed
SESSION_S: Final = 60.0
ANNOUNCEMENT_S: Final = 25.0
WARNING_S: Final = 8.0
"""From a group that tells of a restriction to where the driver is told to brake for it."""
LONGEST_WARNING_M: Final = 6000.0
LEAST_APPROACH_SPEED_MS: Final = 15.0
