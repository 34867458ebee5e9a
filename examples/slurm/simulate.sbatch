#!/bin/sh
# One sweep, shared out over a job array. Submit it again to go on after a time limit or a crash.
# When all jobs have ended: polarmlc merge shard-*.json --out result.json
#SBATCH --job-name=polarmlc
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue

# With exec, Slurm's SIGTERM reaches the tool, which saves before it ends.
exec polarmlc simulate --mod 16ask --symbols 128 -k 256 --ebn0 9.5:0.5:11 \
    --errors none --max-frames 4e6 \
    --threads "$SLURM_CPUS_PER_TASK" --shard auto --out 'shard-{shard}.json'
