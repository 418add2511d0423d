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

parts=$(mktemp -d "$output.parts.XXXXXX")
trap 'rm -rf "$parts"' EXIT
trap 'exit 1' HUP INT TERM
extension=${output##*.}

# parallel runs a job on each core, so each job takes one thread.
status=0
seq "$shards" | parallel --quote "$program" "$function" --batch "$input" --threads 1 \
  --shard "{}/$shards" -o "$parts/{}.$extension" "$@" || status=1

# A shard with bad rows still writes its part. One that could not finish writes none, and cat stops the script.
for shard in $(seq "$shards"); do
  cat "$parts/$shard.$extension"
done >"$parts/whole"
mv "$parts/whole" "$output"
exit $status
