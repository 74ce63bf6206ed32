#!/usr/bin/env bash
# Ends the history server that start-history-server.sh started, and returns when it is gone.
set -euo pipefail
# shellcheck source=scripts/history-server-common.sh
source "$(dirname "$(readlink -f "$0")")/history-server-common.sh"

(($# == 0)) || die "stop-history-server.sh takes no arguments."
if ! history_server_runs; then
  echo "No history server is running, according to $HISTORY_PID_FILE."
  exit
fi

kill "$(<"$HISTORY_PID_FILE")"
deadline=$((SECONDS + 20))
while history_server_runs; do
  if ((SECONDS > deadline)); then
    kill -9 "$(<"$HISTORY_PID_FILE")" || true
  fi
  sleep 0.1
done
rm -f "$HISTORY_PID_FILE"
echo "The history server has stopped."
