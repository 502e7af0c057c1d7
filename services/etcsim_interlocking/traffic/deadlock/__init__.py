"""Keeps route setting from leading trains into a deadlock, by keeping a safe order and mending it.

Each train is pictured where it would stand if it were given no more routes (see
`etcsim.railway.moves`). A *move* gives one train its next route. The *safe order* is a sequence of
moves that takes every train on the network to its last stop. It is a proof that there is a way
out, and no plan: trains are free to move in any other order for which there is a proof too.

When a train asks for a route, its move is brought to the front of the order. That is sound at once
if no earlier move needs the place where it then stands. If one does, `search.py` moves it further
on, with the trains in its way, until each has *rejoined* the order: it stands at a place on its own
path that no earlier move needs. On single track that is the next loop with room. The moves found go
to the front of the order, and the rest of it holds as it was. So the search sees only the trains
that are in each other's way, however many others there are.

A route is refused if those trains cannot get past one another. The question is NP-complete, so the
search also gives up after a number of dead ends.

Trains that join or split wait for one another, so they are a *party*. When the first
asks to enter, all come on the board, holding nothing yet, and their moves go to the end of the
order together. From then on each is a train like any other, but its entry is a move.

What must stay true:
- The first move of the order is never refused, so some train can always go.
- A stand holds all that the vital interlocking would keep locked, and all that the train may be on.
- A refused train is looked at again when any train that had a part in the refusal moves, or has its
  place in the order changed. The first in the queue of such a train has a part in it too.
"""
