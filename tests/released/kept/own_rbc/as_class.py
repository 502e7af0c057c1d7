"""The RBC of plain_rbc.py as a class, written against the released `Core` and `Assignment`."""

from plain_rbc import PlainRbc

from etcsim.federation.core import NEVER
from etcsim.wire.v1.core_pb2 import AssignRequest


class Rbc:
    def __init__(self, assignment):
        plan = assignment.plan
        request = AssignRequest(scenario=plan.scenario.model_dump_json(), names=assignment.names)
        for (sender, receiver), ms in assignment.latencies.items():
            request.latencies.add(sender=sender, receiver=receiver, ms=ms)
        for it in plan.groups.values():
            request.groups.add(nid_c=it.nid_c, nid_bg=it.nid_bg, position_m=it.position.at_m)
        for it in plan.routes.values():
            route = request.routes.add(id=it.id, overlap_m=it.overlap.length_m)
            for part in it.path.stretches:
                route.path.add(track=part.track, from_m=part.from_m, to_m=part.to_m)
        for it in plan.rbcs.values():
            request.rbcs.add(id=it.id, nid_c=it.nid_c, nid_rbc=it.nid_rbc)
        self.rbc = PlainRbc(request)

    def advance(self, until_ms, inbox):
        return [answer for envelope in inbox for answer in self.rbc.receive(envelope)]

    def next_wake_ms(self):
        return NEVER

    def finish(self, end_ms, *, complete):
        pass
