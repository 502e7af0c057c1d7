"""The trains: each an ETCS kernel, with its vehicle, driver and sensors."""
