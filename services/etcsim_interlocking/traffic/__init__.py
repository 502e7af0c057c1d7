"""Traffic management: which route, for which train, when.

It knows the timetable and the rolling stock, and works the vital interlocking as a signaller
would, by requests that may be refused. `management.py` joins its parts:

- The train describer follows each train by name from section to section (`describer.py`).
- A train is admitted to its mission (`admission.py`), and then given routes just far enough ahead
  (`route_setting.py`), out of those that lead to its stops (`etcsim.railway.moves`), and
  never into a deadlock (`deadlock/`). `allocation.py` keeps which locked route is whose. A train
  may first have to let another go before it (`priority/`).
- Trains that join or split are called on, and started in their order (`couplings.py`).
- The RBCs are told each train's way (`rbc_link.py`).
- The dispatcher's commands, and drivers' requests, have `dispatcher.py` and `permission.py`.

What must stay true:
- A train hears of a route, by a way or a permission, only after the vital interlocking has cleared
  it. So approach locking covers all that a train may have been told.
- Nothing is polled. A train that must wait names what it waits for, and the `Agenda` has it looked
  at again when that changes. So the cost follows the trains that move.
"""
