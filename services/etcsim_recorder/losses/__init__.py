"""Charges the time that each train loses to a disturbance, a fault, an action or another train.

It works from the records that the recorder gets anyway, so it changes nothing in a run, and needs
no stored samples. Each train has an `account`, which is settled whenever the train makes a call:

1. A second of its run is *hindered* if it is braking for the end of its authority or stands there,
   is in a speed restriction, is sent through a loop, or runs in a degraded mode (`symptoms`).
2. The cause is the command that was in force there (`orders`), or else the train that held the
   route beyond the end of authority (`holds`). That is looked up afterwards, once it is known which
   route the train was waiting for.
3. From the first hindered second, a calculated train runs on unhindered from the same place and
   speed (`shadow`). What the real train falls behind it is lost, until it is as fast again.

Only hindered running is compared, so a clear line shows none of its errors.
"""
