#!/usr/bin/env bash
# Starts or stops a one-machine Slurm on loopback, with all its files in one folder.
# It needs Debian's slurmctld, slurmd, slurm-client and munge.
#
#   scripts/local-slurm.sh start FOLDER [PORT]   prints the value for SLURM_CONF; listens on PORT and PORT + 1
#   scripts/local-slurm.sh stop FOLDER
set -euo pipefail
PATH=$PATH:/usr/sbin
folder=$(realpath -m "${2:?usage: local-slurm.sh start|stop FOLDER [PORT]}")
port=${3:-16817}
export SLURM_CONF=$folder/slurm.conf

start() {
  mkdir -p "$folder/state" "$folder/spool"
  (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=101
MailProg=/bin/true
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4000
PartitionName=local Nodes=node Default=YES MaxTime=INFINITE State=UP
PartitionName=hidden Nodes=node Hidden=YES MaxTime=INFINITE State=UP
CONF
  {
    munged --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" --pid-file="$folder/munged.pid" \
      --log-file="$folder/munged.log" --seed-file="$folder/munged.seed"
    slurmctld -c
    slurmd -N node
  } </dev/null >"$folder/start.log" 2>&1
  for _ in $(seq 60); do
    if [ "$(sinfo --partition=local --noheader --format=%t 2>/dev/null)" = idle ]; then
      echo "$SLURM_CONF"
      return
    fi
    sleep 0.5
  done
  tail -n 5 "$folder"/*.log >&2
  stop
  return 1
}

stop() {
  scancel --user="$(id -un)" 2>/dev/null || true
  for daemon in slurmd slurmctld munged; do
    pid=$(cat "$folder/$daemon.pid" 2>/dev/null) || continue
    # A stale file may name a process that is no longer ours.
    [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = "$daemon" ] && kill "$pid" || continue
    for _ in $(seq 50); do
      [ -e "/proc/$pid/exe" ] || break
      sleep 0.1
    done
  done
}

case $1 in
  start | stop) "$1" ;;
  *) echo "usage: local-slurm.sh start|stop FOLDER [PORT]" >&2 && exit 2 ;;
esac
