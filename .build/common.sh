# shellcheck shell=bash disable=SC2034
# What every step uses. Written for bash 3.2, which macOS ships.

CACHE=${TAIYAKU_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/taiyaku}
# An installed binary that runs this script names itself.
TAIYAKU=${TAIYAKU_PROGRAM:-target/release/taiyaku}
export CARGO_TARGET_DIR=$PWD/target

say() { printf '==> %s\n' "$*" >&2; }
warn() { printf 'warning: %s\n' "$*" >&2; }
die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}
have() { command -v "$1" >/dev/null; }

# The SHA-256 of the contents of the named files and folders, in the order of their paths.
digest() {
  find -H "$@" -type f -print0 | LC_ALL=C sort -z | xargs -0 cat |
    if have sha256sum; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

# A step is skipped when `is_done NAME KEY` finds the key that `mark_done NAME KEY` left.
is_done() { [[ -f .cache/done/$1 && $(<".cache/done/$1") == "$2" ]]; }
mark_done() {
  mkdir -p .cache/done
  printf '%s\n' "$2" >".cache/done/$1"
}

# Runs one step beside the next ones, until `await_background`. A script that fails meanwhile lets it finish.
in_background() {
  "$@" &
  background=$!
  trap wait EXIT
}
await_background() { wait "$background"; }

# Runs a command that uses the network, three times if need be.
retry() { "$@" || { sleep 2 && "$@"; } || { sleep 10 && "$@"; }; }
