#!/usr/bin/env bash
# Times the README's two commands from cold caches, for each of some commits in turn. Downloads are not timed.
# Usage: benches/first-build.sh [COMMIT...]. The default is 46e69b9, which is the yardstick, and HEAD.
set -euo pipefail

repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(($# > 0)) || set -- 46e69b9 HEAD

# An empty value keeps GMP and MPFR from being taken from the user's cache.
export GMP_MPFR_SYS_CACHE=
unset CARGO_TARGET_DIR RUSTC_WRAPPER

# measure COMMIT COMMAND...: prints a row of the table.
measure() {
    local commit=$1 TIMEFORMAT='%R %U %S' seconds
    shift
    if ! seconds=$({ time "$@" >"$work/log" 2>&1; } 2>&1); then
        cat "$work/log" >&2
        exit 1
    fi
    awk -v commit="$commit" -v command="$*" -v built="$(grep -c '^ *Compiling ' "$work/log")" \
        '{ printf "%-9s %-28s %8d %7.0f s %7.0f s\n", commit, command, built, $2 + $3, $1 }' <<<"$seconds"
}

printf '%-9s %-28s %8s %9s %9s\n' Commit Command Packages CPU Wait
for commit; do
    checkout=$(mktemp -d "$work/checkout.XXXXXX")
    git -C "$repository" archive "$commit" | tar -x -C "$checkout"
    (
        cd "$checkout"
        cargo fetch --quiet --locked
        measure "$commit" cargo run --bin certify all
        measure "$commit" cargo test --no-run
    )
    rm -rf "$checkout"
done
