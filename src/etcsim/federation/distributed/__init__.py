"""The runtime in which each member is a process: envelopes over gRPC, the clock in Redis."""

import os

# gRPC would report every closed connection on standard error. What matters is reported here.
os.environ.setdefault("GRPC_VERBOSITY", "NONE")
