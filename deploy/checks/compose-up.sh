# shellcheck shell=bash disable=SC2154
# Compose starts the three roles under Podman. They find a simulated seizure, and obey a changed token file.
# An embedded broker stands in for Kafka's image, and its loopback for the network.
# shellcheck source-path=SCRIPTDIR source=containers.sh
. "$deploy/checks/containers.sh"

podman system service --time 0 "unix://$scratch/podman.sock" 2>service.log &
finally "kill $!; wait $!"
await 30 "Podman's socket" test -S podman.sock

cp "$deploy/compose.yaml" .
port=8080
{
  echo "services:
  kafka:
    image: $image
    command: [serve, --roles, gateway, --kafka-port, '19092', --port, '8000']
    network_mode: none
    ports: !reset []
    volumes: !reset []"
  for role in gateway model-server stream-processor; do
    echo "  $role:
    image: $image
    network_mode: service:kafka
    ports: !reset []
    environment: { ICTUS_SERVE_BOOTSTRAP: '127.0.0.1:19092', ICTUS_SERVE_PORT: $((port++)) }"
  done
} >isolated.yaml
compose() {
  DOCKER_HOST=unix://$scratch/podman.sock docker-compose -p "$name" -f compose.yaml -f isolated.yaml "$@"
}

mkdir -m 700 secrets
mkdir -m 755 secrets/tokens
tokens=secrets/tokens/tokens.txt
token=$(issue $tokens check admin)
finally compose down --volumes --timeout 0
compose up --detach --pull never gateway model-server stream-processor >said 2>&1 || fail "$(tail -n 3 said)"
gateway=$(compose ps --all --quiet gateway)
finds_seizure "$gateway" "$token" "$(compose ps --all --quiet kafka)" 127.0.0.1:19092

# Both `ictus token` and `sed -i` replace the file.
later=$(issue $tokens later viewer)
await 10 "a new token to work" answers "$gateway" 8080 /api/v1/beds "$later" '^HTTP/1.. 200'
sed -i '/ later$/d' $tokens
for port in 8080 8081 8082; do
  await 10 "a token to be revoked" answers "$gateway" $port /metrics "$later" '^HTTP/1.. 401'
done
