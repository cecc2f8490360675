# shellcheck shell=bash
# What makes several controllers a cluster: a storage node, and each one's cluster.json.

readonly STORAGE_BUILD=$ROOT/lab/storage/target
readonly STORAGE_PORT=5679

need_ipv4_address() {
  local octet='(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])'
  [[ ${!1:-} =~ ^($octet\.){3}$octet$ ]] ||
    die "$1 must be an IPv4 address for a cluster, not \"${!1:-}\"."
}

run_storage() {
  [[ -d $STORAGE_BUILD/lib ]] || die "Nothing is built yet. Run lab/run build first."
  need_ipv4_address LAB_STORAGE
  need_packages ip:iproute2
  ! is_listening "$STORAGE_PORT" || die "TCP port $STORAGE_PORT (Atomix) is already in use."
  make_scratch
  set_java_options
  trap 'exit 0' INT TERM
  setsid setpriv --pdeathsig KILL java "${JAVA_OPTIONS[@]}" -XX:+UseSerialGC \
    -XX:TieredStopAtLevel=1 -Dorg.slf4j.simpleLogger.showDateTime=true \
    -cp "$STORAGE_BUILD/classes:$STORAGE_BUILD/lib/*" org.onosbabel.lab.storage.StorageNode \
    "$LAB_STORAGE" "${LAB_DATA_DIR:-$SCRATCH/storage}" &
  STORAGE_PID=$!
  on_exit stop_storage
  wait "$STORAGE_PID" || true
  die "The storage node stopped by itself."
}

stop_storage() {
  kill -TERM "$STORAGE_PID" 2>/dev/null && wait "$STORAGE_PID"
}

# Makes the ONOS in directory $1 an instance of the storage node's cluster.
join_cluster() {
  need_ipv4_address LAB_STORAGE
  need_ipv4_address LAB_ADDRESS
  mkdir -p "$1/config"
  cat >"$1/config/cluster.json" <<JSON
{
  "name": "onos",
  "node": {"id": "$LAB_ADDRESS", "ip": "$LAB_ADDRESS", "port": 9876},
  "storage": [{"id": "storage", "ip": "$LAB_STORAGE", "port": $STORAGE_PORT}]
}
JSON
}
