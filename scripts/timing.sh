# shellcheck shell=bash
# What the benchmarks of whole commands share. Each works in the current folder.

timed() { # NAME COMMAND...: adds a line of wall and CPU seconds and MiB to the file NAME
    local began=$EPOCHREALTIME
    command time -o usage -f '%U %S %M' "${@:2}" </dev/null
    awk -v began="$began" -v ended="$EPOCHREALTIME" '{ print ended - began, $1 + $2, $3 / 1024 }' usage >>"$1"
}
median() { # NAME COLUMN
    cut -d' ' -f"$2" "$1" | sort -n | awk '{ values[NR] = $1 } END { print values[int((NR + 1) / 2)] }'
}
calculate() { # FORMAT EXPRESSION
    awk "BEGIN { printf \"$1\", $2 }"
}
