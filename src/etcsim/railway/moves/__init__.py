"""The timetable as a board game, in which a move gives one train its next route.

`itinerary.py` finds the routes that lead to a train's stops. Each train is pictured where it would
stand if it were given no more of them (`stands.py`, `board.py`). Trains that join or split wait for
one another (`ties.py`), and need an order of moves together (`party.py`).

The interlocking's deadlock guard plays the game during a run, and keeps a safe order (`order.py`).
Loading plays it with each party alone, to warn of one that has no such order (`impasses.py`).
"""
