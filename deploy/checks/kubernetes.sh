# shellcheck shell=bash disable=SC2154
# A real API server admits the manifests at the restricted level, their parts fit, and `serve` accepts
# what each container is given. This runs in a network namespace of its own, so the ports are free.
ip link set lo up
openssl ecparam -name prime256v1 -genkey -noout -out key.pem
openssl req -x509 -key key.pem -subj /CN=check -addext subjectAltName=IP:127.0.0.1 -out certificate.pem
token=$(openssl rand -hex 16)
echo "$token,check,1,system:masters" >users.csv

etcd --data-dir etcd --listen-client-urls http://127.0.0.1:2379 --advertise-client-urls http://127.0.0.1:2379 \
  --listen-peer-urls http://127.0.0.1:2380 >etcd.log 2>&1 &
finally "kill -KILL $!; wait $!"
GOGC=400 kube-apiserver --etcd-servers http://127.0.0.1:2379 --bind-address 127.0.0.1 \
  --advertise-address 127.0.0.1 --endpoint-reconciler-type none --service-cluster-ip-range 10.0.0.0/24 \
  --tls-cert-file certificate.pem --tls-private-key-file key.pem --token-auth-file users.csv \
  --service-account-issuer check --service-account-key-file key.pem --service-account-signing-key-file key.pem \
  --watch-cache=false --enable-priority-and-fairness=false >server.log 2>&1 &
finally "kill -KILL $!; wait $!"

kube() {
  kubectl --kubeconfig /dev/null --cache-dir cache --server https://127.0.0.1:6443 --token "$token" \
    --certificate-authority certificate.pem --namespace ward --warnings-as-errors "$@"
}
# Asking costs more than reading the log, which also names the cause if the server does not start.
await 120 "the API server" awk '{ print } /Serving securely/ { up = 1 } END { exit !up }' server.log
await 120 "the API server's readiness" kube get --raw /readyz

# Pod Security refuses only pods. Of their templates it warns, and a warning is an error here.
kube create -f - >/dev/null <<'END'
apiVersion: v1
kind: Namespace
metadata:
  name: ward
  labels: { pod-security.kubernetes.io/enforce: restricted, pod-security.kubernetes.io/warn: restricted }
END
kube create --validate=strict -f "$deploy/kubernetes" -o json >created.json

unzip -p "$dist"/lib/ictus-gateway-*.jar io/ictus/gateway/api/openapi.yaml | sed -n 's|^  \(/.*\):$|\1|p' >routes
judge kubernetes.jq created.json --slurp --rawfile routes routes \
  --rawfile prometheus "$deploy/prometheus/kubernetes.yml"
promtool check config --syntax-only "$deploy/prometheus/kubernetes.yml" >/dev/null

echo security.protocol=PLAINTEXT >kafka.properties
jq -r '.data["ictus.conf"] // empty' created.json | sed "s|/run/secrets/ictus/|$scratch/|" >ictus.conf
jq -r '.spec.template.spec.containers[]?
  | [.env[]? | "\(.name)=\(.value)"] + ["--"] + (.args | map(ltrimstr("/etc/ictus/"))) | @sh' created.json >calls
while read -r call; do eval "accepts $call" </dev/null; done <calls

jq -r '.spec.template.spec.containers[]? | .livenessProbe, .startupProbe | .exec.command[0] // empty' \
  created.json >probes
while read -r probe; do [ -x "$dist/bin/$probe" ] || fail "the distribution has no $probe"; done <probes
