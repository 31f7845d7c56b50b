# shellcheck shell=bash disable=SC2154
# Both targets of the Dockerfile find a simulated seizure. The roles run with the user, limits, mounts
# and probes of the Kubernetes manifests. They share the loopback of a container that has no other network,
# and whose embedded broker stands in for the cluster.
# shellcheck source-path=SCRIPTDIR source=containers.sh
. "$deploy/checks/containers.sh"

build "$image-szcore" --target szcore
mkdir data output
cp simulated.edf "data/simulated night.edf"
podman run --rm --pull=never --network none --volume "$scratch/data:/data:ro" --volume "$scratch/output:/output" \
  --env "INPUT=simulated night.edf" --env OUTPUT=found.tsv "$image-szcore" >said 2>&1 ||
  fail "the SzCORE image ended with status $?: $(cat said)"
grep -q $'\tsz\t' output/found.tsv || fail "the SzCORE image found no seizure"

kubectl --kubeconfig /dev/null annotate --local -f "$deploy/kubernetes/ictus.yaml" read=true -o json >objects.json
mkdir -m 755 config secrets
jq -r '.data["ictus.conf"] // empty' objects.json >config/ictus.conf
echo security.protocol=PLAINTEXT >secrets/kafka.properties
token=$(issue secrets/tokens.txt check admin)
chmod 644 config/* secrets/*

finally podman rm --force --volumes --time 0 "$name"
podman run --detach --name "$name" --pull=never --network none "$image" \
  serve --roles gateway --kafka-port 9093 --port 8000 >/dev/null
await 240 "the broker" answers "$name" 8000 /health/ready none '"UP"'

declare -A ports=([stream-processor]=8081 [model-server]=8082 [gateway]=8080)
for role in "${!ports[@]}"; do
  mkdir -m 777 "$role" "$role/data" "$role/tmp"
  ln -s ../config ../secrets "$role"
  options=$(jq -r --arg role "$role" --arg folder "$scratch/$role" --arg image "$image" \
    --arg port "${ports[$role]}" '.spec.template | select(.metadata.labels.role == $role) | .spec
    | .securityContext.runAsUser as $user | .containers[0] | .securityContext as $security
    | ["--user=\($user)", "--memory=\(.resources.limits.memory | sub("Gi"; "g"))",
       "--read-only=\($security.readOnlyRootFilesystem)", "--read-only-tmpfs=false",
       "--cap-drop=\($security.capabilities.drop[])", "--security-opt=no-new-privileges",
       "--env=\(.env[] | "\(.name)=\(.value)")",
       (.volumeMounts[] | "--volume=\($folder)/\(.name):\(.mountPath)"),
       $image, .args[], "--port=\($port)", "--bootstrap=127.0.0.1:9093", "--replicas=1", "--provider=cpu"]
    | @sh' objects.json)
  finally podman rm --force --volumes --time 0 "$name-$role"
  eval "podman run --detach --name $name-$role --pull=never --network container:$name $options" >/dev/null
done
for role in "${!ports[@]}"; do
  await 240 "$role to be ready" answers "$name-$role" "${ports[$role]}" /health/ready none '"UP"'
  [ "$(podman exec "$name-$role" id -u)" != 0 ] || fail "$role runs as root"
  if podman exec "$name-$role" touch /var/tmp/written 2>/dev/null; then fail "$role can write to its root"; fi
done
finds_seizure "$name-gateway" "$token" "$name" 127.0.0.1:9093

alive() {
  podman exec "$name-$1" ictus-alive "${ports[$1]}"
}
podman kill --signal STOP "$name" >/dev/null
await 120 "the broker to be missed" answers "$name-gateway" 8080 /health "$token" '"status":"DOWN"'
for role in "${!ports[@]}"; do alive "$role" || fail "$role would be restarted while the broker is away"; done
podman kill --signal CONT "$name" >/dev/null

# The port of a frozen process still takes connections.
podman kill --signal STOP "$name-gateway" >/dev/null
if alive gateway 2>/dev/null; then fail "a frozen gateway counts as alive"; fi
podman kill --signal CONT "$name-gateway" >/dev/null

for role in "${!ports[@]}"; do
  podman stop --time 45 "$name-$role" >/dev/null
  status=$(podman wait "$name-$role")
  [[ $status == 0 || $status == 143 ]] || fail "$role ended with status $status: $(podman logs --tail 3 "$name-$role" 2>&1)"
done
