"""Euroradio in a run: between a train's modem and any RBC core, and over TCP to real equipment.

    modem  <-- frames -->  Caller  <-->  FrontEnd  <-->  Listener  <-- bare messages -->  RBC core
                             | TCP                          | TCP
                        outside RBC                    outside unit

An RBC core never sees a frame or a key. The runtime puts relays around it, each of which is a core
itself, so one that was written without a thought of Euroradio runs under it unchanged. The train's
end of the safety layer is in its modem, where frames are delayed, lost and damaged.

Only the `Caller` and the `Listener` do I/O, and they are there only if the command line asks for
them. They never block, and look at their sockets ten times in a simulated second.

Nothing here is imported by a run without Euroradio.
"""
