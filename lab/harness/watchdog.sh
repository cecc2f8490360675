#!/bin/bash
# Owns the clean-up of one lab. Prints the lab's run directory, waits for the end of its standard
# input, then dismantles the lab. The kernel closes that pipe however the lab's JVM ends.
set -u
shopt -s nullglob

readonly labs=/run/onos-babel-lab

# The processes that lab $1 started, and their children: not a shell that a user opened there.
processes() {
    local namespace pid
    for namespace in /run/netns/babel-"$1"-*; do
        for pid in $(ip netns pids "${namespace##*/}"); do
            if grep -qszx "ONOS_BABEL_LAB=$1" "/proc/$pid/environ"; then
                echo "$pid"
            fi
        done
    done
}

# Sends signal $2 to the processes of lab $1.
signal() {
    local pid
    for pid in $(processes "$1"); do
        kill "-$2" "$pid" 2>/dev/null
    done
}

# Waits at most $2 seconds for the processes of lab $1 to end.
ended() {
    local deadline=$((SECONDS + $2))
    while [[ -n $(processes "$1") ]]; do
        ((SECONDS < deadline)) || return 1
        sleep 0.1
    done
}

dismantle() {
    local lab=$1 namespace
    signal "$lab" TERM
    signal "$lab" CONT
    if ! ended "$lab" 30; then
        signal "$lab" KILL
        ended "$lab" 10 || return 1
    fi
    for namespace in /run/netns/babel-"$lab"-*; do
        ip netns delete "${namespace##*/}" || return 1
    done
    rm -rf "${labs:?}/$lab"
}

# One watchdog starts at a time, so that a sweep never meets a directory that is not yet locked.
mkdir -p "$labs" && exec 8<"$labs" && flock 8 || exit

# A directory that nobody has locked belongs to a lab whose watchdog was killed too.
for directory in "$labs"/*; do
    { flock --nonblock 9 && dismantle "${directory##*/}"; } 9<"$directory"
done

directory=$(mktemp -d "$labs/XXXXX") && exec 9<"$directory" && flock 9 || exit
exec 8<&-

# The JVM may be gone already.
trap '' PIPE
echo "$directory"
while read -r _; do :; done
dismantle "${directory##*/}"
