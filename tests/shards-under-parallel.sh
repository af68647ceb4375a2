#!/bin/sh
# Splits a polygon search, a search for a tree and its replay into shards under GNU parallel, and merges them.
# Usage: tests/shards-under-parallel.sh [PATH TO certify]
set -eu

certify=$(realpath "${1:-target/debug/certify}")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
export RAYON_NUM_THREADS=1 PARALLEL_HOME="$folder"
certificate=sharp-polygon-1-29.cert.json

# expect CODE COMMAND...
expect() {
    wanted=$1
    shift
    code=0
    "$@" >output 2>&1 || code=$?
    if [ "$code" -ne "$wanted" ]; then
        cat output
        echo "FAILED: exit $code, not $wanted: $*"
        exit 1
    fi
}

# shards OPTION...: GNU parallel exits with the number of jobs that failed.
shards() {
    parallel --quote "$certify" verify "$certificate" --shard '{}/6' "$@" ::: 1 2 3 4 5 6
}

expect 3 "$certify" lower-bound --servants 1 --polygon 29 --share 0.894 --defer --out .
expect 6 shards --time-limit 0
expect 3 "$certify" merge "$certificate"
expect 0 shards
expect 0 "$certify" merge "$certificate"
grep -q 'exhausted  optimum(1) >= 4.7815' output
rm sharp-polygon-1-29.shard-4-of-6.json
expect 3 "$certify" merge "$certificate"
grep -q 'shard 4/6 is missing' output

certificate=insertion-4-3.05.cert.json
expect 0 parallel --quote "$certify" lower-bound --servants 4 --at-least 3.05 --shard '{}/6' ::: 1 2 3 4 5 6
expect 0 "$certify" lower-bound --servants 4 --at-least 3.05
expect 0 shards
expect 0 "$certify" merge "$certificate"
grep -q 'exhausted  optimum(4) >= 3.05' output
echo "The shards stop, resume and merge under GNU parallel."
