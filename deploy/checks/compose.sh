# shellcheck shell=bash disable=SC2154
# Compose reads the file without a complaint, its parts fit, and `serve` accepts what each role is given.
docker-compose -f "$deploy/compose.yaml" config --format json >project.json 2>said || fail "$(cat said)"
[ ! -s said ] || fail "$(cat said)"
judge compose.jq project.json --rawfile prometheus "$deploy/prometheus/prometheus.yml"

jq -r '.services[].volumes[]? | select(.type == "bind") | .source' project.json >sources
while read -r source; do
  [[ -e $source || $source == "$deploy"/secrets/* ]] || fail "$source is mounted, but does not exist"
done <sources

jq -r '.services[] | select(.image == "ictus")
  | (.environment | to_entries | map("\(.key)=\(.value)")) + ["--"] + .command | @sh' project.json >calls
while read -r call; do eval "accepts $call" </dev/null; done <calls
