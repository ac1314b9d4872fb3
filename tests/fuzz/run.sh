#!/bin/sh
# Fuzzes the table reader under ASan and UBSan. Usage: tests/fuzz/run.sh FOLDER [SECONDS]
# The corpus and any failing input go to FOLDER; keep the latter in tests/fuzz/inputs/.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
folder=${1:?name a folder for the corpus}
mkdir -p "$folder/corpus"
clang -std=c11 -D_DEFAULT_SOURCE -DUNDER_SANITIZER -O1 -g -fsanitize=fuzzer,address,undefined \
  -fno-sanitize-recover=all -I"$root/include" -I"$root/lib" "$root/tests/fuzz/table.c" \
  "$root"/lib/io/table/*.c "$root"/lib/io/decimal.c "$root"/lib/model/*.c \
  "$root"/lib/expansion/*.c "$root"/lib/base/error.c "$root"/lib/base/memory.c \
  "$root"/lib/base/polynomial.c "$root"/lib/base/units.c -llapacke -lopenblas -lm -o "$folder/fuzzer"
"$folder/fuzzer" -max_total_time="${2:-60}" -max_len=2048 -timeout=5 -artifact_prefix="$folder/" \
  "$folder/corpus" "$root/tests/data/tables" "$root/tests/fuzz/inputs"
