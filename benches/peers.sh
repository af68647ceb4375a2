#!/usr/bin/env bash
# Times certify, Sollya and Coq Interval on five-curves.toml, whole process, as medians of one run.
# Then times `cargo run` against the release build, and counts boxes at 12 and 120 digits.
# Needs Debian's packages sollya, coq, libcoq-interval and hyperfine.
set -euo pipefail
cd "$(dirname "$0")/.."
for tool in sollya coqc hyperfine; do
    command -v "$tool" >/dev/null || { echo "$tool is missing: install sollya, coq, libcoq-interval and hyperfine" >&2; exit 2; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cargo build --quiet --release --bin certify
cargo build --quiet --bin certify
certify=${CARGO_TARGET_DIR:-target}/release/certify
claims=benches/five-curves.toml

# The peers get the same claims, rewritten from the one file.
claim='^[a-z0-9-]* = "sup(\(.*\), t, \([0-9.]*\), \([0-9.]*\)) <= \([0-9.]*\)"$'
{
    echo 'prec = 100!;'
    sed -n "s/$claim/infnorm(\1, [\2; \3]);/p" "$claims"
    echo 'quit;'
} >"$work/curves.sollya"
{
    echo 'Require Import Reals. From Interval Require Import Tactic. Open Scope R_scope.'
    sed -n "s/$claim/Goal forall t, \2 <= t <= \3 -> \1 <= \4. Proof. intros. interval with (i_bisect t, i_taylor t, i_depth 30). Qed./p" "$claims"
} >"$work/curves.v"
echo "Sollya's enclosures:"
sollya --warnonstderr "$work/curves.sollya" 2>/dev/null

# Prints the median of a command in milliseconds.
median() {
    hyperfine --shell=none --style none --warmup 1 --runs "$1" --export-csv "$work/times.csv" "$2" 2>/dev/null
    awk -F, 'NR == 2 { printf "%.2f", 1000 * $4 }' "$work/times.csv"
}
ratio() { awk -v slow="$1" -v fast="$2" 'BEGIN { printf "%.2f", slow / fast }'; }

# The certificate is removed before each run, so that writing it is timed.
hyperfine --shell=none --style none --warmup 5 --runs 201 --export-csv "$work/times.csv" \
    --prepare "rm -f $work/five-curves.cert.json" "$certify check $claims --out $work" 2>/dev/null
ours=$(awk -F, 'NR == 2 { printf "%.2f", 1000 * $4 }' "$work/times.csv")
sollya=$(median 31 "sollya $work/curves.sollya")
coq=$(median 5 "coqc $work/curves.v")
echo "certify check  $ours ms"
echo "Sollya         $sollya ms, $(ratio "$sollya" "$ours") times as long"
echo "Coq Interval   $coq ms, $(ratio "$coq" "$ours") times as long"

release=$(median 5 "$certify all --out $work")
dev=$(median 5 "cargo run --quiet --bin certify all --out $work")
echo "certify all    $release ms in release, and $dev ms by cargo run: $(ratio "$dev" "$release") times as long"

for digits in 12 120; do
    "$certify" check "$claims" --digits "$digits" --out "$work" >/dev/null
    echo "boxes at $digits digits: $(grep -c taylor "$work/five-curves.cert.json")"
done
