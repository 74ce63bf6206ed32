#!/usr/bin/env bash
# Starts the history server, and returns when it answers: see --help.
set -euo pipefail
# shellcheck source=scripts/history-server-common.sh
source "$(dirname "$(readlink -f "$0")")/history-server-common.sh"

usage="Usage: start-history-server.sh [--foreground] [--properties-file FILE]
Settings come from spark-defaults.conf, or from FILE. -Dkey=value in SPARK_HISTORY_OPTS overrides them.
SPARK_DAEMON_MEMORY is the heap (1g). docs/monitoring.md has the rest."

foreground=${SPARK_NO_DAEMONIZE+1}
file=()
while (($#)); do
  case $1 in
    --foreground) foreground=1 ;;
    --properties-file=*) file=("${1#*=}") ;;
    --properties-file)
      (($# > 1)) || die "--properties-file needs a file."
      file=("$2")
      shift
      ;;
    -h | --help) echo "$usage"; exit ;;
    *) die "unknown option $1.
$usage" ;;
  esac
  shift
done

memory=${SPARK_DAEMON_MEMORY:-1g}
[[ $memory =~ ^[1-9][0-9]*[mMgG]$ ]] || die "SPARK_DAEMON_MEMORY is '$memory', but it must be a size such as 512m or 2g."
java=("-Xmx$memory")
if [[ ${SPARK_HISTORY_OPTS:-} == *[![:space:]]* ]]; then
  # xargs splits at spaces and honours quotes, and unlike eval it runs nothing.
  words=$(xargs printf '%s\n' <<<"$SPARK_HISTORY_OPTS" 2>/dev/null) || die "SPARK_HISTORY_OPTS has a quote that is not closed."
  while IFS= read -r word; do
    [[ $word == -* ]] || die "SPARK_HISTORY_OPTS has '$word', but it takes options such as -Dkey=value. Quote a value that has spaces."
    java+=("$word")
  done <<<"$words"
fi
java+=("$HISTORY_MAIN" ${file[@]+"${file[@]}"})

if [[ -n $foreground ]]; then
  exec_java "${java[@]}"
fi

! history_server_runs ||
  die "a history server is already running, as process $(<"$HISTORY_PID_FILE"). End it with stop-history-server.sh."
log=$HISTORY_LOG_DIR/weft-history-server.log
mkdir -p "$HISTORY_LOG_DIR" "${HISTORY_PID_FILE%/*}" 2>/dev/null && [[ -w $HISTORY_LOG_DIR && -w ${HISTORY_PID_FILE%/*} ]] ||
  die "cannot write $log and $HISTORY_PID_FILE. Set SPARK_LOG_DIR or SPARK_PID_DIR."
[[ ! -f $log ]] || mv -f "$log" "$log.1"
: >"$log"

# With job control the server gets a process group of its own, out of reach of Ctrl-C.
set -m
(trap '' HUP && exec_java "${java[@]}") </dev/null >>"$log" 2>&1 &
set +m
echo $! >"$HISTORY_PID_FILE"

deadline=$((SECONDS + 120))
until grep -a '^The history server is at ' "$log"; do
  if ! kill -0 $! 2>/dev/null || ((SECONDS > deadline)); then
    kill $! 2>/dev/null || true
    rm -f "$HISTORY_PID_FILE"
    tail -n 20 "$log" >&2
    die "the history server did not start. Its log is $log."
  fi
  sleep 0.1
done
