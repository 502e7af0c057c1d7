"""A distributed co-simulation of ERTMS/ETCS. docs/api.md lists what programs may rely on."""
