# shellcheck shell=bash
# Runs a fresh copy of the assembled ONOS in the foreground, with the archive installed.

readonly APPLICATION=org.onosbabel.babel
readonly REST=http://127.0.0.1:8181/onos/v1
readonly BOOT_SECONDS=180
readonly STOP_SECONDS=10
readonly QUICK_START='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms512m'
readonly CONTROLLER_PORTS=(6653:OpenFlow 6633:OpenFlow 8181:REST 8101:SSH 9876:Atomix)
# Kryo and Netty reach into these packages, which JDK 17 closes.
readonly OPENED_PACKAGES=(
  java.io java.lang.invoke java.lang.reflect java.math java.nio java.time java.util.concurrent
  java.util.concurrent.atomic sun.nio.ch
)

run_controller() {
  local oar started=$SECONDS
  if ! oar=$(archive) || [[ ! -d $ONOS_TEMPLATE ]]; then
    die "Nothing is built yet. Run lab/run build first."
  fi
  need_packages curl:curl ip:iproute2
  is_built || say "The sources have changed since lab/run build; running what was built"
  need_loopback
  need_free_ports

  # Being told to stop is how a controller's run normally ends.
  trap 'exit 0' INT TERM
  start_onos
  say "Starting ONOS; its log is $ONOS_LOG"
  await "its OpenFlow providers" providers_are_up
  await "its REST API" rest GET applications
  # Kept data has the application already, and a cluster needs it from one instance only.
  if [[ ${LAB_INSTALL:-} != no ]] && ! application_is_known; then
    say "Installing ${oar##*/}"
    rest POST 'applications?activate=true' -H 'Content-Type: application/octet-stream' \
      --data-binary "@$oar" || fail_with_log "ONOS refused the archive"
  fi
  await "the application" application_is_up
  echo "Controller ready after $((SECONDS - started)) s: OpenFlow 1.3 on port 6653," \
    "REST on $REST (onos/rocks)"

  wait "$ONOS_PID" || true
  fail_with_log "ONOS stopped by itself"
}

# A new namespace starts with its loopback interface down.
need_loopback() {
  [[ -z $(ip link show dev lo up) ]] || return 0
  ip link set dev lo up || die "The loopback interface is down, and bringing it up needs root."
}

need_free_ports() {
  local entry
  for entry in "${CONTROLLER_PORTS[@]}"; do
    if is_listening "${entry%:*}"; then
      die "TCP port ${entry%:*} (${entry#*:}) is already in use. Stop what listens there," \
        "or run the controller in a network namespace of its own."
    fi
  done
}

is_listening() {
  [[ -n $(ss -Hltn "sport = :$1") ]]
}

set_java_options() {
  local package
  # Java looks up the host's own name, which a namespace may have no way to resolve.
  echo "127.0.0.1 localhost $HOSTNAME" >"$SCRATCH/hosts"

  JAVA_OPTIONS=(
    "-Djdk.net.hosts.file=$SCRATCH/hosts"
    -Djdk.util.zip.disableZip64ExtraFieldValidation=true
    -Dds.lock.timeout.milliseconds=10000
    -XX:+ExitOnOutOfMemoryError
  )
  for package in "${OPENED_PACKAGES[@]}"; do
    JAVA_OPTIONS+=("--add-opens=java.base/$package=ALL-UNNAMED")
  done
}

# Puts the stores and the installed archives of the ONOS in directory $1 where they outlive it.
keep_data() {
  local data bundles
  data=$(realpath -m "$LAB_DATA_DIR")
  mkdir -p "$data/db" "$data/apps" "$1/karaf/data"
  exec {DATA_LOCK}>"$data/lock"
  flock --wait "$STOP_SECONDS" "$DATA_LOCK" || die "Another controller is using $data."
  ln -s "$data/db" "$1/karaf/data/db"
  ln -s "$data/apps" "$1/apps"
  # ONOS copies an archive's bundles to Karaf only when it installs the archive.
  for bundles in "$data"/apps/*/m2; do
    [[ ! -d $bundles ]] || cp -r "$bundles/." "$1/karaf/system"
  done
}

start_onos() {
  make_scratch
  local karaf=$SCRATCH/onos/karaf logs
  cp -r "$ONOS_TEMPLATE" "$SCRATCH/onos"
  logs=$(realpath -m "${LAB_LOG_DIR:-$SCRATCH/log}")
  mkdir -p "$logs"
  ONOS_LOG=$logs/karaf.log
  ONOS_OUTPUT=$logs/karaf.out
  # The waits below read the log, and must not find an earlier run's lines there.
  [[ ! -e $ONOS_LOG ]] || mv --backup=numbered "$ONOS_LOG" "$ONOS_LOG.old"
  [[ -z ${LAB_DATA_DIR:-} ]] || keep_data "$SCRATCH/onos"
  [[ -z ${LAB_STORAGE:-} ]] || join_cluster "$SCRATCH/onos"
  set_java_options

  # An empty environment keeps out the settings of a Karaf or ONOS that the user has. In its own
  # session Ctrl-C reaches ONOS only through stop_onos, and it dies even if this script is killed.
  env -i PATH="$PATH" JAVA_HOME="$JAVA_HOME" ONOS_IP=127.0.0.1 KARAF_EXEC=exec KARAF_LOG="$logs" \
    JAVA_OPTS="${JAVA_OPTIONS[*]} ${LAB_JAVA_OPTS-$QUICK_START} ${LAB_HEAP:+-Xms$LAB_HEAP -Xmx$LAB_HEAP}" \
    setsid setpriv --pdeathsig KILL "$karaf/bin/karaf" server </dev/null >"$ONOS_OUTPUT" 2>&1 &
  ONOS_PID=$!
  on_exit stop_onos
}

stop_onos() {
  kill -TERM "$ONOS_PID" 2>/dev/null || return 0
  if ! timeout "$STOP_SECONDS" tail --pid="$ONOS_PID" --sleep-interval=0.1 -f /dev/null; then
    kill -KILL "$ONOS_PID"
  fi
  wait "$ONOS_PID" 2>/dev/null || true
  say "Controller stopped"
}

rest() {
  curl --silent --fail --noproxy '*' --max-time 60 --user onos:rocks --output "$SCRATCH/reply" \
    --request "$1" "${@:3}" "$REST/$2"
}

providers_are_up() {
  local provider
  if grep -qs "Error installing boot features" "$ONOS_LOG"; then
    fail_with_log "Karaf could not install ONOS"
  fi
  for provider in Device Packet Flow Group; do
    grep -qs "Lab${provider}Provider *| Started" "$ONOS_LOG" || return 1
  done
  is_listening 6653
}

application_is_known() {
  rest GET applications && grep -qF "\"name\":\"$APPLICATION\"" "$SCRATCH/reply"
}

# REST says ACTIVE as soon as activation is asked for. Only the log tells how it went.
application_is_up() {
  if grep -q "Unable to perform operation on application $APPLICATION" "$ONOS_LOG"; then
    fail_with_log "ONOS could not activate the application"
  fi
  grep -q "Application $APPLICATION has been activated" "$ONOS_LOG" &&
    rest GET "applications/$APPLICATION" && grep -q '"state":"ACTIVE"' "$SCRATCH/reply"
}

# Waits for a command to succeed, for as long as ONOS lives.
await() {
  local deadline=$((SECONDS + BOOT_SECONDS))
  until "${@:2}"; do
    kill -0 "$ONOS_PID" 2>/dev/null || fail_with_log "ONOS stopped before it had started $1"
    ((SECONDS < deadline)) || fail_with_log "ONOS did not start $1 within $BOOT_SECONDS s"
    sleep 0.2
  done
}

fail_with_log() {
  tail -n 40 "$ONOS_OUTPUT" "$ONOS_LOG" >&2 || true
  die "$1. Set LAB_LOG_DIR to keep the whole log."
}
