#!/usr/bin/env bash
# Two runs that share nothing but a TCP connection on this machine. Each stands in for the other's
# real equipment: replace either command with your own RBC or on-board unit.
#
#   both-ends.sh [FOLDER [PORT [PACE]]]
set -euo pipefail
line="$(dirname "$0")/line.yaml"
out="${1:-runs/euroradio}" port="${2:-7911}" pace="${3:-10}"

# A new key, which only you can read.
keys=$(mktemp)
trap 'rm -f "$keys"; kill $(jobs -p) 2>/dev/null || true' EXIT
echo "RE1 central $(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')" >"$keys"

# Our RBC and interlocking. The unit of RE1 is outside, and calls in.
etcsim run "$line" --inline --realtime "$pace" --keys "$keys" --out "$out/trackside" \
    --listen "central=$port" --outside RE1 &

# Our train. The RBC is outside, and is called until it answers.
etcsim run "$line" --inline --realtime "$pace" --keys "$keys" --out "$out/train" \
    --call "central=127.0.0.1:$port"

wait $!
