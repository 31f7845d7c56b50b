# shellcheck shell=bash disable=SC2154
# systemd reads the unit without a complaint, and `serve` accepts its command and configuration.
sed "s|/opt/ictus/|$dist/|; s|/etc/ictus/|$deploy/systemd/|" "$deploy/systemd/ictus.service" >ictus.service

# An unknown setting is only a warning, which leaves the status at 0.
said=$(systemd-analyze verify ./ictus.service 2>&1) || fail "$said"
if grep -F ictus.service <<<"$said"; then fail "systemd complains of the unit"; fi

sed -n '/^\[Unit]/,/^\[Service]/p' ictus.service | grep -qx StartLimitIntervalSec=0 ||
  fail "without StartLimitIntervalSec=0, systemd gives up after five quick failures"
grep -qx Restart=always ictus.service || fail "the unit lacks Restart=always"

read -ra words < <(sed -n 's|^ExecStart=/opt/ictus/bin/ictus ||p' "$deploy/systemd/ictus.service")
accepts -- "${words[@]/#\/etc\/ictus/$deploy/systemd}"
