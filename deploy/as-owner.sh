#!/bin/sh
# Runs `etcsim ARGUMENTS --runs runs` as a user whose files the host's user can read and delete.
#
# Docker creates a missing host folder as root, and no other user could write there. So Compose
# starts this script as root; it settles who owns the folder, and gives root up for good.
set -eu

runs=runs
owner=$(stat -c %u:%g "$runs")
if [ "${owner%:*}" = 0 ]; then
    # A folder of root's that is in use is left as it is.
    if [ -n "$(ls -A "$runs")" ]; then
        runs=runs/containers
        mkdir -p "$runs"
    fi
    owner=$(stat -c %u:%g /checkout)
    if [ "${owner%:*}" = 0 ]; then
        # The user is root, or looks so under rootless Docker.
        owner=10001:10001
        chmod 777 "$runs"
        umask 0
    fi
    chown "$owner" "$runs"
elif [ "$owner" = 10001:10001 ]; then
    umask 0
fi
exec setpriv --reuid "${owner%:*}" --regid "${owner#*:}" --groups 10001 etcsim "$@" --runs "$runs"
