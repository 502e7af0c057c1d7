"""Serves the RBC of plain_rbc.py through the gRPC contract in proto/etcsim/wire/v1/core.proto.

export ETCSIM_CORE_SECRET=$(openssl rand -hex 16)
python examples/own_rbc/server.py 127.0.0.1:50051 &
etcsim run config/line.yaml --core rbc=grpc://127.0.0.1:50051
"""

import hmac
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import grpc
from plain_rbc import PlainRbc

from etcsim.wire.v1 import core_pb2, core_pb2_grpc


class Service(core_pb2_grpc.CoreServiceServicer):
    """One RBC for each session, so that several runs can use the server at once."""

    def __init__(self, secret):
        self.authorization = f"Bearer {secret}".encode()
        self.rbcs = {}

    def Assign(self, request, context):
        self.admit(context)
        try:
            self.rbcs[request.session] = PlainRbc(request)
        except ValueError as refusal:
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, str(refusal))
        return core_pb2.AssignResponse()  # It has no timers, so it never asks to be woken.

    def Advance(self, request, context):
        self.admit(context)
        rbc = self.rbcs[request.session]
        sent = [answer for envelope in request.inbox for answer in rbc.receive(envelope)]
        return core_pb2.AdvanceResponse(sent=sent)

    def Finish(self, request, context):
        self.admit(context)
        del self.rbcs[request.session]
        return core_pb2.FinishResponse()

    def admit(self, context):
        given = dict(context.invocation_metadata()).get("authorization", "")
        if not hmac.compare_digest(given.encode(), self.authorization):
            context.abort(grpc.StatusCode.UNAUTHENTICATED, "ETCSIM_CORE_SECRET differs")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not os.environ.get("ETCSIM_CORE_SECRET"):
        sys.exit("usage: ETCSIM_CORE_SECRET=SECRET python server.py HOST:PORT")
    server = grpc.server(ThreadPoolExecutor())
    service = Service(os.environ["ETCSIM_CORE_SECRET"])
    core_pb2_grpc.add_CoreServiceServicer_to_server(service, server)
    server.add_insecure_port(sys.argv[1])
    server.start()
    server.wait_for_termination()
