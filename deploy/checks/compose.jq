# Prints a line for each fault in the output of `docker compose config`.
def require(condition; fault): if [condition] | any then empty else fault end;

.services as $all
| [$all | to_entries[] | select(.value.image == "ictus") | .value + {name: .key}] as $roles
| require([$roles[].command[-1]] | sort == ["gateway", "model-server", "stream-processor"];
    "there is not one service for each role"),
  ($roles[] | .environment as $set
    | require(.restart | IN("always", "unless-stopped"); "\(.name) is not restarted"),
      require(.volumes[]? | select(.type == "bind") | .target as $folder
          | $set.ICTUS_SERVE_TOKENS | startswith($folder + "/");
        "\(.name) does not read its tokens from a mounted folder, so none could be revoked"),
      require(all(.ports[]?; "\(.target)" == $set.ICTUS_SERVE_PORT);
        "\(.name) publishes a port that it does not listen on"),
      require("\"\(.name):\($set.ICTUS_SERVE_PORT)\"" | inside($prometheus); "Prometheus does not scrape \(.name)"),
      require($all.kafka.environment.KAFKA_ADVERTISED_LISTENERS | split(",")[]
          | endswith("://" + $set.ICTUS_SERVE_BOOTSTRAP);
        "Kafka does not advertise \(.name)'s bootstrap address"),
      require(.name == "stream-processor", (.volumes[]? | .target == $set.ICTUS_SERVE_DATA_DIR);
        "\(.name) has no volume for its data folder")),
  ($all | to_entries[]
    | require(all(.value.ports[]?; .host_ip == "127.0.0.1"); "\(.key) is published beyond loopback"))
