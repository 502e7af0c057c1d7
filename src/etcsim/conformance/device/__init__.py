"""A unit in another process, behind the gRPC contract in device.proto."""
