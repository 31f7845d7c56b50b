# Prints a line for each fault in the objects that the API server has stored.
def require(condition; fault): if [condition] | any then empty else fault end;
def selects($labels): length > 0 and all(to_entries[]; $labels[.key] == .value);

(.[] | select(.kind == "ConfigMap") | [.data["ictus.conf"] | split("\n")[] | capture("^(?<key>\\S+) = (?<value>.*)")]
  | from_entries) as $set
| ($routes | split("\n") | map(select(. != "") | gsub("{[^}]*}"; "x"))) as $routes
| map(select(.spec.template)) as $workloads
| [$workloads[] | . as $owner | range(.spec.replicas) as $i | .spec.template
    | .metadata.labels += if $owner.kind == "StatefulSet"
        then {"statefulset.kubernetes.io/pod-name": "\($owner.metadata.name)-\($i)"} else {} end] as $pods
| def chosen: . as $selector | $pods | map(select(.metadata.labels as $labels | $selector // {} | selects($labels)));
  (map(select(.kind == "Service") | {key: .metadata.name, value: .spec}) | from_entries) as $services
| map(select(.kind == "Ingress")) as $ingresses

| require([$workloads[].spec.template.spec.containers[0].args[-1]] | sort
      == ["gateway", "model-server", "stream-processor"]; "there is not one workload for each role"),

  ($workloads[] | .metadata.name as $name | .spec as $spec | .spec.template as $pod | $pod.spec.containers[0]
    | . as $container
    | def mounted: . as $path | $container.volumeMounts[] | .mountPath as $folder | $path + "/" | startswith($folder + "/");
      require(.args[-1] == $pod.metadata.labels.role; "\($name) runs another role than its label says"),
      require($spec.selector.matchLabels | chosen | length == $spec.replicas; "\($name) selects the pods of another"),
      require($pod.spec.affinity.podAntiAffinity.preferredDuringSchedulingIgnoredDuringExecution[]?
          | .podAffinityTerm.labelSelector == $spec.selector; "\($name) does not spread its pods"),
      require([.ports[] | [.name, "\(.containerPort)"]] == [["http", $set.port]];
        "\($name) declares a port that it does not listen on"),
      require(.readinessProbe.httpGet | .port == "http" and .path == "/health/ready" and (.path | IN($routes[]));
        "\($name) is not probed for its own readiness"),
      require(all(.livenessProbe, .startupProbe; .exec.command == ["ictus-alive", $set.port]);
        "\($name) must have its start and its life probed by ictus-alive \($set.port)"),
      require(.resources.limits.memory and any(.env[]?; .name == "ICTUS_JAVA_OPTS"
          and (.value | test("-XX:MaxRAMPercentage=\\d+( |$)"))); "\($name) does not size its heap"),
      (.args[2], $set["data-dir", "tokens", "kafka-config"], "/tmp"
        | require(mounted; "\($name) mounts nothing at \(.)")),
      (.volumeMounts[].name
        | require(IN($pod.spec.volumes[].name, $spec.volumeClaimTemplates[]?.metadata.name);
            "\($name) has no volume \(.)"))),

  ($services | to_entries[] | .key as $name | .value
    | require(.selector | chosen | length > 0; "\($name) selects no pod"),
      require(all(.ports[]; .targetPort == "http"); "\($name) leads to a port that the pods lack")),
  require($services["ictus-metrics"] | .clusterIP == "None" and .publishNotReadyAddresses
      and (.selector | chosen) == $pods
      and ($prometheus | contains("names: [ictus-metrics], type: A, port: \($set.port),"));
    "Prometheus would not find every pod"),

  require($ingresses | length > 0; "there is no Ingress"),
  ($ingresses[] | .metadata.annotations as $notes
    | ({"use-regex": "true", "proxy-buffering": "off", "proxy-request-buffering": "off", "proxy-body-size": "2g"}
        | to_entries[] | require($notes["nginx.ingress.kubernetes.io/" + .key] == .value;
            "the Ingress must set \(.key) to \(.value)")),
      # ingress-nginx takes the longest pattern that matches the start of the path.
      (.spec.rules[].http.paths as $paths | $routes[] | . as $route
        | ($paths | map(select(.path as $pattern | $route | test("^" + $pattern))) | max_by(.path | length)
            | .backend.service) as $backend
        | ($services[$backend.name // ""] // {}) as $service
        | ($service.selector | chosen) as $reached
        | require(($service.ports[]?.name == $backend.port.name) and ($reached | map(.metadata.labels.role) | unique
              == ["gateway"]); "\($route) does not reach a gateway"),
          if test("/x/(sessions|replays|samples|end)$")
          then require($reached | length == 1; "\($route) does not always reach the same gateway")
          else require($reached | length > 1; "\($route) depends on one gateway") end))
