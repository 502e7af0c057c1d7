import json
from pathlib import Path


def traced(etcsim, source, *options):
    """The rows and the warnings of a path, or of a file with this content."""
    if not isinstance(source, Path):
        Path("trace").write_bytes(source.encode() if isinstance(source, str) else source)
        source = "trace"
    code, out, err = etcsim("trace", source, "--format", "jsonl", *options)
    assert code == 0, err
    return [json.loads(line) for line in out.splitlines()], err.splitlines()
