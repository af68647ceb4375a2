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

# Times a command so many times, after removing the certificate so that writing it is timed too.
sample() {
    hyperfine --shell=none --style none --warmup "$(($2 > 1))" --runs "$2" --export-json "$work/times.json" \
        --prepare "rm -f $work/five-curves.cert.json" "$3" 2>/dev/null
    sed -n '/"times"/,/]/p' "$work/times.json" | grep -o '[0-9][0-9.]*' >>"$work/$1.times"
}
median() { sort -g "$work/$1.times" | awk '{ all[NR] = $1 } END { printf "%.2f", 1000 * all[int((NR + 1) / 2)] }'; }
ratio() { awk -v slow="$1" -v fast="$2" 'BEGIN { printf "%.2f", slow / fast }'; }

# The commands take turns, so that a change in the machine's speed affects them alike.
for _ in 1 2 3 4 5 6 7; do
    sample ours 31 "$certify check $claims --out $work"
    sample sollya 7 "sollya $work/curves.sollya"
    sample coq 1 "coqc $work/curves.v"
    sample release 1 "$certify all --out $work"
    sample dev 1 "cargo run --quiet --bin certify all --out $work"
    sample audit 3 "$certify all theorem lemma section --out $work"
done
ours=$(median ours) sollya=$(median sollya) coq=$(median coq) release=$(median release) dev=$(median dev)
echo "certify check  $ours ms"
echo "Sollya         $sollya ms, $(ratio "$sollya" "$ours") times as long"
echo "Coq Interval   $coq ms, $(ratio "$coq" "$ours") times as long"
echo "the audit      $(median audit) ms"
echo "certify all    $release ms in release, and $dev ms by cargo run: $(ratio "$dev" "$release") times as long"

for digits in 12 120; do
    "$certify" check "$claims" --digits "$digits" --out "$work" >/dev/null
    echo "boxes at $digits digits: $(grep -c taylor "$work/five-curves.cert.json")"
done
