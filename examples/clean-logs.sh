#!/bin/sh
# Usage: clean-logs.sh DIR [DAYS]
set -eu
. "$(dirname "$0")/rules.sh"

stale_logs "$@"
