# shellcheck shell=bash disable=SC2154
# The launcher's choices for Java reach it, and give way to the user's.
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS ICTUS_JAVA_OPTS

# sets COMMAND FLAG VALUE [VARIABLE=OPTIONS]
sets() {
  local flags
  # shellcheck disable=SC2016 # The inner shell expands these.
  flags=$(env "${@:4}" bash -c 'ICTUS_JAVA_OPTS+=" -XX:+PrintFlagsFinal -version" "$0" "$1" 2>&1' \
    "$dist/bin/ictus" "$1")
  grep -Eq " $2 += $3[. ]" <<<"$flags" || fail "$2 is not $3 in: ${*:4} ictus $1"
}

sets serve MaxRAMPercentage 50
sets serve ExitOnOutOfMemoryError true
sets ingest ExitOnOutOfMemoryError true
sets serve MaxHeapSize 314572800 JAVA_TOOL_OPTIONS=-Xmx300m
for variable in ICTUS_JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS; do
  sets serve MaxRAMPercentage 30 $variable=-XX:MaxRAMPercentage=30
  sets serve ExitOnOutOfMemoryError false $variable=-XX:-ExitOnOutOfMemoryError
done
