#!/usr/bin/env bash
# Usage: slurm_test.sh BUILD
# Starts a one-node Slurm, and checks that a job array gives what one plain batch gives.
set -euo pipefail
PATH=$PATH:/usr/sbin
script=$(realpath "$(dirname "$0")/../../packaging/slurm-batch.sh")

# In namespaces of its own, the cluster has only loopback, and its daemons end with this script.
if (($$ != 1)); then
    apart=(unshare --net --uts --pid --fork --kill-child --mount-proc)
    if ! hash slurmctld slurmd sbatch munged ip h5diff || ! "${apart[@]}" true; then
        echo "SKIP: this needs root, and the packages slurmctld, slurmd, iproute2 and hdf5-tools"
        exit 77
    fi
    exec "${apart[@]}" "$0" "$@"
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo # Slurm resolves no name while 127.0.0.1 is the only address.
hostname localhost

export ATRIALAB_CLI=$1/bin/atrialab-cli
scratch=$(mktemp -d)
trap '(($? == 0)) || tail -n 20 "$scratch"/*.{log,out}; rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir state spool
export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=all Nodes=ALL Default=YES
END
(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munge.pid" --log-file="$scratch/munge.log" --seed-file="$scratch/munge.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &

"$ATRIALAB_CLI" simulate --count 3 --anatomy shell --edge 1.5 --seconds 2 -o patients
echo case,path >manifest.csv
for study in patients/*.h5; do
    echo "$(basename "$study" .h5),$study" >>manifest.csv
done
options=(manifest.csv --nodes 150 --fine-tune-steps 2 --no-report)
"$ATRIALAB_CLI" batch "${options[@]}" -o whole
timeout 600 sbatch --wait --array=1-2 "$script" "${options[@]}" -o sharded

[[ $(grep -c ',done,' sharded/cases.csv) == 3 ]]
grep -h "of the manifest's 3 cases" slurm-*_1.out slurm-*_2.out
diff --recursive --exclude=case.h5 whole sharded
for study in whole/*/case.h5; do
    h5diff "$study" "sharded/${study#whole/}"
done
