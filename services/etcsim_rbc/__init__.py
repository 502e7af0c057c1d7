"""Radio block centres for Levels 2 and 3.

An RBC is configured with the engineered line alone. It knows a train by NID_ENGINE, and learns its
length, speed and category from packet 11. The interlocking tells it each train's *way*: the routes
that are locked for it, laid end to end. Every place here is a distance along that way.

A message first changes what is known of a train (`conversation`, `handover`). Then the `centre`
attends to that train: it sends whatever has become due, stops first and the authority last. So a
message that cannot be sent now needs no queue, since it is still due the next time.

What is due follows from four state machines, each a table: the `session`, the `authority`, each
`emergency` stop, and each side of a `handover`. An event that a table leaves blank changes nothing.

What must stay true:

- No authority leads beyond the way, into another train's claim, or further over a border than the
  next RBC has offered. Every end of authority comes from `limits`, which sees to that.
- A claim covers a train and all that it has been sent, and its rear moves only on proof.
- A train acknowledges even a message that it rejects, so nothing is sent that it would reject.
- A restart loses the sessions, and with them what trains are taken to hold. Claims, handovers,
  stops and train data outlast it.
"""
