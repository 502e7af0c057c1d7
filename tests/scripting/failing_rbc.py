from etcsim_rbc.core import RbcCore


class FailingRbc(RbcCore):
    def receive(self, envelope):
        if envelope.HasField("radio"):
            raise RuntimeError("no trains today")
