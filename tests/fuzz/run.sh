#!/usr/bin/env bash
# Fuzzes each named target, or all, for FUZZ_SECONDS (default 600). Run ./build.sh first.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

# The loader's target needs a model with every kind of part, small enough to load many times a second.
make_small_model() {
  local out=$1 cache=../../.cache taiyaku=${TAIYAKU:-../../target/release/taiyaku} source
  mkdir -p "$out/sources"
  head -n 150 $cache/corpus/train.tsv >"$out/pairs.tsv"
  "$taiyaku" train --from ja --to en --corpus "$out/pairs.tsv" --out "$out" --set word-order.bits=8 \
    --set templates.classes=10 --set verb-groups=true --set cooccurrence.min-count=3
  "$taiyaku" train --from en --to ja --corpus "$out/pairs.tsv" --out "$out" --set word-order.bits=8 \
    --set extraction=ppicker --set 'reordering.conditioning=e[-1,0]f[-1,0]' --set phrase-alignment.best=2
  "$taiyaku" train-neural --from ja --to en --corpus "$out/pairs.tsv" --out "$out" --set steps=30 \
    --set 'pieces=[64,64]' --set 'shape={width=64,hidden=32,encoder-layers=1,decoder-layers=1}'
  "$taiyaku" tune-hybrid --from ja --to en --dev <(head -n 20 "$out/pairs.tsv") --models "$out"
  "$taiyaku" build-examples --corpus "$out/pairs.tsv" --out "$out"
  for source in "$cache"/sources/*; do ln -sfn "$PWD/$source" "$out/sources/"; done
  rm "$out"/sources/{jmdict.xml.gz,enamdict}
  head -n 50 $cache/sources/enamdict >"$out/sources/enamdict"
  { gzip -dc $cache/sources/jmdict.xml.gz || true; } | sed -n '1,40000p;40000q' | gzip >"$out/sources/jmdict.xml.gz"
  "$taiyaku" build-dictionary --sources "$out/sources" --out "$out"
}

command -v cargo-fuzz >/dev/null || cargo install cargo-fuzz
cargo fuzz build --fuzz-dir . --sanitizer none --codegen-units 16
if (($# == 0)); then set -- model text pairs html subtitles arpa phrases treebank lists; fi
for target in "$@"; do
  mkdir -p "corpus/$target" "artifacts/$target"
  folders=("corpus/$target")
  if [[ -d seeds/$target ]]; then folders+=("seeds/$target"); fi
  if [[ $target == model && ! -d target/small ]]; then make_small_model target/small; fi
  fuzzer=(target/*/release/"$target")
  FUZZ_SMALL_MODEL=target/small "${fuzzer[0]}" "${folders[@]}" -artifact_prefix="artifacts/$target/" \
    -max_total_time="${FUZZ_SECONDS:-600}" -max_len=1024 -timeout=20 -print_final_stats=1
done
