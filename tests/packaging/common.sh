#!/usr/bin/env bash
# What the packaging checks share. Each runs in the checkout's root, with a scratch folder, and stops at its first failure.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
export DOTNET_NOLOGO=1 MSBUILDTERMINALLOGGER=off
ulimit -c 0

work=$(mktemp -d)
chmod 755 "$work"
clean_up() { :; }
finish() {
  jobs -p | xargs -r kill 2>/dev/null || true
  wait
  clean_up
  rm -rf "$work"
}
trap finish EXIT

ok() { echo "ok at $SECONDS s: $*"; }

fail() {
  echo "FAILED: $*" >&2
  tail -n 20 "$work"/*.log >&2 2>/dev/null || true
  exit 1
}

# check WHAT COMMAND…
check() { if "${@:2}" >/dev/null; then ok "$1"; else fail "$1"; fi; }

# eventually WHAT COMMAND…: tries for a quarter of an hour, which an emulator on a busy machine may need.
eventually() {
  local end=$((SECONDS + 900))
  until "${@:2}" &>/dev/null; do
    ((SECONDS < end)) || fail "$1"
    sleep 0.5
  done
  ok "$1"
}

# holds AWK_CONDITION
holds() { awk "BEGIN { exit !($1) }"; }

# metres_apart A.json B.json: between two answers' best candidates, or an answer and a simulation's truth.
metres_apart() {
  jq -rs 'map(.candidates[0] // .) as [$a, $b] | ($a.latitude * 3.14159265 / 180 | cos) as $narrowing
    | hypot($a.latitude - $b.latitude; ($a.longitude - $b.longitude) * $narrowing) * 111320 * 1000 | round / 1000' "$1" "$2"
}

# shellcheck disable=SC2016
debian_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sort -u | head -n 1; }

port_in() { grep -m1 -oP 'http://[0-9.]+:\K[0-9]+' "$1"; }

# demo_finds_its_beacon NAME COMMAND…: runs the demo away from the checkout, and fetches its page. The answer goes to NAME.json.
demo_finds_its_beacon() {
  local answer=$work/$1.json log=$work/$1.log page script demo
  (cd "$work" && exec "${@:2}" demo --speed 1000 --stay --json --listen 127.0.0.1:0 --display none >"$answer" 2>"$log") &
  demo=$!
  eventually "$1: the demo is over" bash -c "grep -q miss_m '$answer' || ! kill -0 $demo"
  check "$1: it has an answer" grep -q miss_m "$answer"
  check "$1: it is a fix, $(jq .miss_m "$answer") m from the beacon" jq -e '.status == "fix" and .miss_m < 25' "$answer"
  page=http://127.0.0.1:$(port_in "$log")
  curl -fsS --noproxy '*' --output "$work/page.html" "$page/" || fail "$1: the page is missing"
  script=$(grep -m1 -oP '<script[^>]* src="\K[^"]+' "$work/page.html") || fail "$1: the page has no script"
  check "$1: its page and the page's script are served" curl -fsS --noproxy '*' "$page/${script#/}"
  kill "$demo"
  check "$1: it ends cleanly" wait "$demo"
}

# fly FOLDER: plays the simulated flight in real time. NMEA goes to gps-in there, and each beep's pitch to counter-in as it ends.
fly() {
  local start=${EPOCHREALTIME/./} due device line early
  {
    awk -F, '{ printf "%d gps %s\n", (substr($2, 3, 2) * 60 + substr($2, 5)) * 1e6, $0 }' "$1/hunt/gps.nmea"
    awk -F'[:Z,]' 'NR > 1 { printf "%d counter %.1f\n", ($2 * 60 + $3 + 0.05) * 1e6, $5 }' "$1/hunt/pings.csv"
  } | sort -sn >"$1/timeline"
  while read -r due device line; do
    early=$((start + due - ${EPOCHREALTIME/./}))
    ((early <= 0)) || sleep "${early}e-6"
    echo "$line" >"$1/$device-in"
  done <"$1/timeline"
}
