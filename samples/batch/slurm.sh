#!/bin/sh
# usage: slurm.sh PROGRAM FUNCTION INPUT OUTPUT [SHARDS [OPTION...]]
#
# Submits a Slurm array job with a task for each shard, and a second job that joins their outputs. Every node
# must see the files. Choose the partition, account and time with SBATCH_PARTITION, SBATCH_ACCOUNT and
# SBATCH_TIMELIMIT. The options go to the program.
set -eu
[ $# -ge 4 ] || { echo "usage: $0 PROGRAM FUNCTION INPUT OUTPUT [SHARDS [OPTION...]]" >&2; exit 2; }
program=$1 function=$2 input=$3 output=$4 shards=${5:-16}
shift $(($# > 4 ? 5 : 4))

parts=$(mktemp -d "$output.parts.XXXXXX")
extension=${output##*.}

cat >"$parts/shard.sbatch" <<'END'
#!/bin/sh
#SBATCH --job-name=batch-shard
#SBATCH --cpus-per-task=4
#SBATCH --mem=200M
parts=$1 extension=$2 shards=$3
shift 3
exec "$@" --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  -o "$parts/$SLURM_ARRAY_TASK_ID.$extension"
END

# A shard with bad rows still writes its part. One that could not finish writes none, and cat stops the join.
cat >"$parts/join.sbatch" <<'END'
#!/bin/sh
#SBATCH --job-name=batch-join
#SBATCH --mem=100M
set -eu
parts=$1 extension=$2 shards=$3 output=$4
for shard in $(seq "$shards"); do
  cat "$parts/$shard.$extension"
done >"$parts/whole"
mv "$parts/whole" "$output"
rm -r "$parts"
END

array=$(sbatch --parsable --array="1-$shards" "$parts/shard.sbatch" "$parts" "$extension" "$shards" \
  "$program" "$function" --batch "$input" "$@")
sbatch --dependency="afterany:${array%%;*}" "$parts/join.sbatch" "$parts" "$extension" "$shards" "$output"
