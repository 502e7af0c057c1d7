#!/bin/sh
# Prepares the image's build for a machine that reaches Debian's and Python's packages, but no
# container registry. It needs root, debootstrap, and Python 3.11 or later. Afterwards:
#
#   ETCSIM_BASE=etcsim-base docker compose up
#
# The stand-in has no C compiler, so that image runs as pure Python.
set -eu

deploy=$(dirname "$0")
python=${PYTHON:-python3}
base=${ETCSIM_BASE:-etcsim-base}
packages=python3,python3-venv

scratch=$(mktemp -d)
trap 'rm -rf --one-file-system "$scratch"' EXIT

if [ "$(docker image inspect -f '{{.Config.Labels.packages}}' "$base" 2>/dev/null)" != "$packages" ]
then
    root=$scratch/root
    debootstrap --variant=minbase --include="$packages" bookworm "$root" ${DEBIAN_MIRROR:-} \
        >"$scratch/log" 2>&1 || { tail "$scratch/log" >&2; exit 1; }
    rm -rf "$root"/var/cache/apt/* "$root"/var/lib/apt/lists/* \
        "$root"/usr/share/doc "$root"/usr/share/man "$root"/usr/share/locale
    tar -C "$root" -c . | docker import --change "LABEL packages=$packages" - "$base"
fi

# Wheels for Debian 12's Python 3.11.2. pip judges conditional requirements by the Python that runs
# it, so the two that only older ones need are named.
"$python" "$deploy/requirements.py" "$deploy/../pyproject.toml" --build >"$scratch/requirements.txt"
"$python" -m pip download --quiet --only-binary :all: --python-version 3.11 \
    --dest "$deploy/wheelhouse" -r "$scratch/requirements.txt" async-timeout typing-extensions
