# Sourced by the scripts that start and stop the history server.
# shellcheck shell=bash
# shellcheck source=scripts/common.sh
source "${BASH_SOURCE[0]%/*}/common.sh"

HISTORY_MAIN=dev.weft.history.HistoryServer
HISTORY_LOG_DIR=${SPARK_LOG_DIR:-$WEFT_HOME/logs}
HISTORY_PID_FILE=${SPARK_PID_DIR:-$HISTORY_LOG_DIR}/weft-history-server.pid

# The id may have been reused since the file was written, so the process is looked at too.
history_server_runs() {
  [[ -s $HISTORY_PID_FILE && $(ps -ww -o args= -p "$(<"$HISTORY_PID_FILE")" 2>/dev/null) == *"$HISTORY_MAIN"* ]]
}
