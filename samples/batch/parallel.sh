#!/bin/sh
# usage: parallel.sh PROGRAM FUNCTION INPUT OUTPUT [SHARDS [OPTION...]]
#
# Runs a table in shards with GNU parallel and joins their outputs. The options go to the program.
# To spread the shards over machines that share this folder:
#
#     PARALLEL='--sshlogin node1,node2 --workdir .' parallel.sh ./prog f in.csv out.csv 32
set -eu
[ $# -ge 4 ] || { echo "usage: $0 PROGRAM FUNCTION INPUT OUTPUT [SHARDS [OPTION...]]" >&2; exit 2; }
program=$1 function=$2 input=$3 output=$4 shards=${5:-8}
shift $(($# > 4 ? 5 : 4))

mkdir -p -- "$(dirname -- "$output")"
parts=$(mktemp -d "$output.parts.XXXXXX")
trap 'rm -rf "$parts"' EXIT
trap 'exit 1' HUP INT TERM
# The parts end in the output's name, since its extension, if it has one, chooses the format.
name=${output##*/}

# parallel runs a job on each core, so each job takes one thread.
status=0
seq "$shards" | parallel --quote "$program" "$function" --batch "$input" --threads 1 \
  --shard "{}/$shards" -o "$parts/{}-$name" "$@" || status=1

# A shard with bad rows still writes its part. One that could not finish writes none.
for shard in $(seq "$shards"); do
  [ -e "$parts/$shard-$name" ] || { echo "shard $shard did not finish; $output is not written" >&2; exit 1; }
  cat "$parts/$shard-$name"
done >"$parts/whole"
mv "$parts/whole" "$output"
[ $status -eq 0 ] || echo "$output has bad rows" >&2
exit $status
