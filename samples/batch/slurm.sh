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

mkdir -p -- "$(dirname -- "$output")"
parts=$(mktemp -d "$output.parts.XXXXXX")
# The parts end in the output's name, since its extension, if it has one, chooses the format.
name=${output##*/}

cat >"$parts/shard.sbatch" <<'END'
#!/bin/sh
#SBATCH --job-name=batch-shard
#SBATCH --cpus-per-task=4
#SBATCH --mem=200M
parts=$1 name=$2 shards=$3 shard=$SLURM_ARRAY_TASK_ID
shift 3
"$@" --threads "$SLURM_CPUS_PER_TASK" --shard "$shard/$shards" -o "$parts/$shard-$name" 2>"$parts/$shard.log" &&
  touch "$parts/$shard.clean"
END

# A shard with bad rows still writes its part. One that could not finish writes none. The join repeats what
# the shards said, and fails if any did.
cat >"$parts/join.sbatch" <<'END'
#!/bin/sh
#SBATCH --job-name=batch-join
#SBATCH --mem=100M
set -eu
parts=$1 name=$2 shards=$3 output=$4
status=0 missing=
for shard in $(seq "$shards"); do
  [ ! -e "$parts/$shard.log" ] || cat "$parts/$shard.log" >&2
  [ -e "$parts/$shard.clean" ] || status=1
  [ -e "$parts/$shard-$name" ] || missing="$missing $shard"
done
if [ -n "$missing" ]; then
  echo "these shards did not finish:$missing; $output is not written, and the other parts are in $parts" >&2
  exit 1
fi
for shard in $(seq "$shards"); do
  cat "$parts/$shard-$name"
done >"$parts/whole"
mv "$parts/whole" "$output"
rm -r "$parts"
[ $status -eq 0 ] || echo "$output has bad rows" >&2
exit $status
END

array=$(sbatch --parsable --array="1-$shards" "$parts/shard.sbatch" "$parts" "$name" "$shards" \
  "$program" "$function" --batch "$input" "$@")
sbatch --dependency="afterany:${array%%;*}" "$parts/join.sbatch" "$parts" "$name" "$shards" "$output"
