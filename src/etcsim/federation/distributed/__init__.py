"""The runtime in which each member is a process: envelopes over gRPC, the clock in Redis."""

import os

# gRPC would report every closed connection on standard error. What matters is reported here.
os.environ.setdefault("GRPC_VERBOSITY", "NONE")
# No socket time-out covers a name's look-up, and Docker leaves one for a dead container unanswered.
# By default glibc would wait 10 s. A failed look-up is tried again anyway.
os.environ.setdefault("RES_OPTIONS", "timeout:1 attempts:1")
