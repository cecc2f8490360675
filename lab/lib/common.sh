# shellcheck shell=bash
# Messages, and cleaning up however the script ends.

say() {
  printf '==> %s\n' "$*"
}

die() {
  printf 'lab/run: %s\n' "$*" >&2
  exit 1
}

need_root() {
  ((EUID == 0)) || die "$1, which needs root. Run the same command with sudo."
}

CLEAN_UPS=()

# Registers a function to call on exit. The last one registered runs first.
on_exit() {
  CLEAN_UPS=("$1" "${CLEAN_UPS[@]}")
}

clean_up() {
  local step
  for step in "${CLEAN_UPS[@]}"; do
    "$step" || true
  done
  CLEAN_UPS=()
}

# A second Ctrl-C, or a reader that has gone away, must not cut the cleaning short.
trap 'trap "" INT TERM HUP PIPE; clean_up' EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

# Sets SCRATCH to a private directory that goes away on exit. Its lock, which child processes
# inherit, lets a later run tell the remains of a killed one from a directory in use.
make_scratch() {
  [[ -z ${SCRATCH_LOCK:-} ]] || return 0
  local lock
  for lock in "${TMPDIR:-/tmp}"/onos-babel-run.*/lock; do
    if [[ -O $lock ]]; then
      flock --nonblock "$lock" rm -rf "${lock%/lock}" 2>/dev/null || true
    fi
  done
  SCRATCH=$(mktemp -d "${TMPDIR:-/tmp}/onos-babel-run.XXXXXX")
  on_exit remove_scratch
  exec {SCRATCH_LOCK}>"$SCRATCH/new-lock"
  flock "$SCRATCH_LOCK"
  mv "$SCRATCH/new-lock" "$SCRATCH/lock"
}

remove_scratch() {
  rm -rf "$SCRATCH"
}
