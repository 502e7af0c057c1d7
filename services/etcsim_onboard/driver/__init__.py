"""The driver, who knows the timetable and the route, and sees the DMI and the signals.

Twice a second `Driver.drive` answers the display (`desk`), notices stops (`calls`) and sets the
handle. For that, `pacing` names every speed and place that binds the train: from the DMI where
ETCS supervises (`display_following`), and from `lookout` (signals, boards, restrictions) where it
does not. `handling` turns each into a wished acceleration, and follows the least. A punctual driver
has one wish more, not to be early (`timekeeping`). A train that stands against the driver's will is
reported with its cause (`hindrance`), and `recovery` asks the signaller for leave to go on.

What must stay true:
- The driver reaches the unit only through its ports, as a person does, so any unit will do.
- A sound driver on a sound train provokes no intervention, and misses no stop.
- In Full Supervision the driver follows the DMI and does not make up for what the trackside left
  out of it. Otherwise a run could not show a defect of the trackside.
"""
