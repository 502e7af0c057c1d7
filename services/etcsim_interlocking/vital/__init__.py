"""The vital interlocking: it locks, proves and releases routes, and knows no train.

It is configured with the route table. It takes two kinds of input. A *request* (lock, clear,
replace, cancel) may come from anyone, at any time, and is carried out only if that is safe. An
*indication* is taken as true: a section is occupied, points are detected, an RBC reports where in
moving block a route's train is or that it has given up its authority, a mission has ended.

Each request to lock a route makes a `Locking`, which goes through the states in `states.py`.

What must stay true:
- A section is locked by one route at a time. Only moving block is shared, by routes in one
  direction, and there the RBC keeps trains apart. An overlap is shared with the routes that go on
  from its signal.
- Points move only while no route locks them, and no train is in their section.
- A signal shows proceed only while its route is locked, its points and flank points are detected,
  and its own sections are clear. Only a call-on route is excused those that a train stood in when
  it was locked. It has none at a junction or in its overlap, and is announced as such beforehand.
- Once a signal has been cleared, its route is released only behind a train, or when it is proved
  that no train can hold an authority over it or run into it (`approach.py`).
"""
