# shellcheck shell=bash
# Builds the archive, the controller and the harness, unless nothing has changed.

readonly BUILD_STAMP=$ROOT/target/lab-build.sha256
readonly ONOS_TEMPLATE=$ROOT/lab/controller/target/onos

maven() {
  (cd "$ROOT" && mvn --batch-mode --no-transfer-progress "$@")
}

archive() {
  local archives=("$ROOT"/oar/target/onos-babel-*.oar)
  [[ -f ${archives[-1]} ]] && printf '%s\n' "${archives[-1]}"
}

hash_of_sources() {
  (
    cd "$ROOT" || exit
    find . \( -name target -o -name node_modules -o -name .git -o -path '*/src/test' \) -prune \
      -o -type f \( -name pom.xml -o -path '*/src/*' -o -path './.mvn/*' \
      -o -path './lab/topologies/*' \) -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum
  )
}

is_built() {
  archive >/dev/null && [[ -d $ONOS_TEMPLATE && -f $BUILD_STAMP ]] &&
    [[ $(<"$BUILD_STAMP") == "$(hash_of_sources)" ]]
}

# Runs a build command, and records the sources that it was given if it succeeds.
stamped() {
  local hash
  hash=$(hash_of_sources)
  rm -f "$BUILD_STAMP"
  "$@"
  mkdir -p "${BUILD_STAMP%/*}"
  printf '%s\n' "$hash" >"$BUILD_STAMP"
}

build() {
  if is_built; then
    say "The build is up to date"
    return
  fi
  say "Building the archive and the controller (the first build downloads them for some minutes)"
  stamped package_briefly
  say "Built $(archive)"
}

# Shows one line for each module, and all of Maven's output only if it fails. It starts from
# clean because Maven would otherwise pack resources that have since been deleted.
package_briefly() {
  make_scratch
  if ! maven -Plab -Dmaven.test.skip=true clean package 2>&1 | tee "$SCRATCH/maven.log" |
    sed -nu 's/^.*INFO.* Building \(onos-babel[^ ]*\) .*\(\[[0-9]*\/[0-9]*\]\).*$/    \2 \1/p'; then
    cat "$SCRATCH/maven.log" >&2
    die "The build failed."
  fi
}
