"""The messages that a train sends to its juridical recorder (SUBSET-027).

A unit of SRS 3.4.0 has the layouts of issue 3.1.0, and one of SRS 3.6.0 those of 3.3.0.
"""

from etcsim.juridical import events, symbols
from etcsim.juridical.header import Header
from etcsim.juridical.inspection import assemble_record, inspect_record
from etcsim.juridical.records import Record, decode_record, encode_record, split_records

__all__ = [
    "Header",
    "Record",
    "assemble_record",
    "decode_record",
    "encode_record",
    "events",
    "inspect_record",
    "split_records",
    "symbols",
]
