#!/bin/sh
# Runs the Slurm recipe of docs/reproducing.md on a cluster of one node, which it sets up in a
# temporary folder and on the loopback address. One job is killed and requeued, and must resume.
# It needs root, Debian's slurm-wlm and munge, and the binaries of `make build`.
set -eu
cd "$(dirname "$0")/.."
PATH=${BINARIES:-${CARGO_TARGET_DIR:-$PWD/target}/release}:$PATH:/usr/sbin
slow=kerdock-256
names="$slow gewirtz petersen"
recipe=$(grep -A2 '^sharpbound reproduce --list --threads 8' docs/reproducing.md |
    sed "s/--list/--list $names/")

folder=$(mktemp -d)
daemons=
# shellcheck disable=SC2086 # one argument for each process
trap 'scancel --me || true; kill $daemons; wait; rm -rf "$folder"' EXIT
trap 'exit 130' HUP INT TERM
chmod 755 "$folder"
cd "$folder"

fail() {
    tail -n 20 ./*.log ./*.out >&2 || true
    echo "slurm.sh: $*" >&2
    exit 1
}

# await WHAT COMMAND...
await() {
    what=$1
    shift
    for _ in $(seq 3000); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.1
    done
    fail "waited in vain for $what"
}

is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
is_pending() { [ "$(squeue --noheader --jobs="$1" --format=%t)" = PD ]; }
is_drained() { queue=$(squeue --noheader) && [ -z "$queue" ]; }

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$folder/munge.socket,cred_expire=10
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
SchedulerParameters=sched_interval=1
# The node claims the eight processors that the recipe asks for.
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=ALL Default=YES
CONF
mkdir state spool
mungekey --create --keyfile="$folder/munge.key"
munged --foreground --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" 2>munged.log &
daemons=$!
await munge test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons="$daemons $!"
slurmd -D >slurmd.log 2>&1 &
daemons="$daemons $!"
await "the node" is_idle

# The list has the longest job first.
job=$(sh -ec "$recipe" | awk '{ print $NF }')_1
await "a checkpoint" test -f "reproduced/$slow.checkpoint"
scontrol requeue "$job"
await "the job to be killed" is_pending "$job"
[ ! -f "reproduced/$slow.sbc" ] || fail "the killed job left a certificate"
await "the jobs to end" is_drained

grep -q "resuming from the checkpoint" "slurm-$job.out" || fail "the requeued job did not resume"
# shellcheck disable=SC2086 # one argument for each name
sharpbound reproduce $names | tee report
[ "$(grep -c 'already there, matches' report)" = 3 ] || fail "the jobs did not make every certificate"
echo "The requeued job resumed, and all three match."
