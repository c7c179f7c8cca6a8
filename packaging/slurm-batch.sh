#!/usr/bin/env bash
#SBATCH --job-name=atrialab
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --requeue
# Usage: sbatch --array=1-N slurm-batch.sh MANIFEST -o FOLDER [OPTIONS OF batch]
# Each task maps every Nth case, and the last to end leaves the whole table in FOLDER/cases.csv.
# To resume, submit the same command again. ATRIALAB_CLI names the program if it is not on PATH.
set -euo pipefail

count=${SLURM_ARRAY_TASK_COUNT:?submit this with sbatch --array=1-N}
if ((SLURM_ARRAY_TASK_MIN != 1 || SLURM_ARRAY_TASK_MAX != count)); then
    echo "error: the array must be 1-N, without gaps" >&2
    exit 2
fi
OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1} exec "${ATRIALAB_CLI:-atrialab-cli}" batch "$@" \
    --shard "$SLURM_ARRAY_TASK_ID/$count"
