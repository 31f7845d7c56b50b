# shellcheck shell=bash disable=SC2154,SC2034
# What the parts that run containers share: the image, a simulated seizure, and a way to ask a service.
name=ictus-check-$$
chmod 755 .

# build TAG [OPTION...]
build() {
  finally podman rmi --force "$1"
  podman build --quiet --pull=never --network none ${ICTUS_BASE:+--build-arg "BASE=$ICTUS_BASE"} \
    --file "$deploy/Dockerfile" --tag "$1" "${@:2}" "$dist/.." >/dev/null
}
image=localhost/$name
build "$image"

"$dist/bin/ictus" simulate simulated --seconds 120 >/dev/null 2>&1
cp simulated/sub-*/eeg/*.edf simulated.edf
chmod 644 simulated.edf

# issue FILE NAME ROLE
issue() {
  "$dist/bin/ictus" token "$2" --role "$3" --tokens "$1"
  chmod 644 "$1"
}

# answers CONTAINER PORT PATH TOKEN PATTERN
answers() {
  local answer
  # shellcheck disable=SC2016 # The container's shell expands these.
  answer=$(podman exec "$1" timeout 10 bash -c 'exec 3<>/dev/tcp/127.0.0.1/$0 &&
    printf "GET $1 HTTP/1.0\r\nHost: localhost\r\nAuthorization: Bearer $2\r\n\r\n" >&3 && cat <&3' "${@:2:3}") || true
  grep -q "$5" <<<"$answer" && return
  echo "${answer##*$'\n'}"
  podman logs --tail 3 "$1"
  [ "$(podman inspect --format '{{.State.Status}}' "$1")" != exited ] || return 3
  # Each question starts processes, which would slow the start that is waited for.
  sleep 2
  return 1
}

# finds_seizure GATEWAY TOKEN BROKER BOOTSTRAP: the replay runs beside the broker, outside the roles' limits.
finds_seizure() {
  await 240 "a healthy pipeline" answers "$1" 8080 /health "$2" '"status":"UP"'
  podman exec --interactive "$3" bash -c 'cat >/tmp/simulated.edf' <simulated.edf
  podman exec "$3" ictus replay /tmp/simulated.edf --speed max --bootstrap "$4" >said 2>&1 ||
    fail "the replay ended with status $?: $(cat said)"
  await 60 "the simulated seizure's alert" answers "$1" 8080 /api/v1/alerts "$2" '"ICTAL"'
}
