"""Prints what bits mean, and the bits that this meaning gives, to compare two builds by."""

import json
import sys
from pathlib import Path

from etcsim import juridical, language


def there_and_back(kind, version, data):
    if kind == "record":
        record = juridical.decode_record(data)
        return record, juridical.encode_record(record.header, record.event)
    if kind == "telegram":
        telegram = language.decode_telegram(data)
        return telegram, language.encode_telegram(telegram)
    decode = language.decode_track_message if data[0] < 128 else language.decode_train_message
    message = decode(data, version)
    return message, language.encode_message(message, version)


def of(cases):
    for kind, major, digits in cases:
        version = language.Version(major, 2 - major)
        try:
            yield ascii(there_and_back(kind, version, bytes.fromhex(digits)))
        except (language.DecodeError, language.EncodeError) as error:
            yield ascii(error)


if __name__ == "__main__":
    print("\n".join(of(json.loads(Path(sys.argv[1]).read_text()))))
