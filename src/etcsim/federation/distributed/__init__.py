"""The runtime in which each member is a process: envelopes over gRPC, the clock in Redis."""
