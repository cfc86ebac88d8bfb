# shellcheck shell=bash
# Builds the parts that are not committed, and retrains those that are.

CORPUS=.cache/corpus

split_corpus() {
  if [[ -f $CORPUS/test.tsv ]] && is_done corpus "$(digest "$SOURCES/tatoeba.tsv")"; then return; fi
  "$TAIYAKU" split-tatoeba --sources "$SOURCES" --out "$CORPUS"
  mark_done corpus "$(digest "$SOURCES/tatoeba.tsv")"
}

# build_parts FOLDER. These parts re-encode other people's text, so each machine builds its own.
build_parts() {
  fetch_sources || die "the example base and the dictionary cannot be built without their sources"
  split_corpus
  say "Building the dictionary and the example base"
  "$TAIYAKU" build-dictionary --sources "$SOURCES" --out "$1"
  TAIYAKU_BUILT=$1 "$TAIYAKU" build-examples --corpus $CORPUS/train.tsv --ids $CORPUS/train.ids --out "$1"
}

# Builds models/built again if the models or the code that it comes from have changed.
update_built_parts() {
  if ! fetch_sources; then
    warn "going on without the example base and the dictionary, as a source is missing"
    return
  fi
  split_corpus
  local key
  key=$(digest models/manifest.json .build/{models,sources}.sh src/{pack,text,syntax,lexicon,align,example})
  if [[ -f models/built/manifest.json ]] && is_done built "$key"; then return; fi
  build_parts models/built
  mark_done built "$key"
}

train_text() {
  "$TAIYAKU" train-analyser --sources "$SOURCES" --corpus $CORPUS/train.tsv --out models
}

# The treebanks are in no package, so the committed parsers stay unless TREEBANKS names a folder of them.
train_parsers() {
  if [[ -z ${TREEBANKS:-} ]]; then
    warn "keeping the parsers. To retrain them, set TREEBANKS to a folder with the files that docs/parsers.md lists"
    return
  fi
  "$TAIYAKU" train-parser --language ja --treebank "$TREEBANKS"/ja-*-train.*.gz --out models
  "$TAIYAKU" train-parser --language en --sources "$SOURCES" \
    --treebank "$TREEBANKS"/en-*-train.conllu.gz --out models
}

train_aligner() {
  "$TAIYAKU" align --from ja --to en --input $CORPUS/train.tsv --method statistical --set min_count=0.15 \
    --save models --out /dev/null
}

# train_direction FROM TO
train_direction() {
  "$TAIYAKU" train --from "$1" --to "$2" --corpus $CORPUS/train.tsv --dev $CORPUS/dev.tsv \
    --recipe models/recipes/shipped.toml --checkpoints .cache/checkpoints --out models
}

train_phrases() {
  "$TAIYAKU" build-dictionary --sources "$SOURCES" --out models/built
  train_direction ja en
  train_direction en ja
}

# About 100 minutes on one core. A stopped run resumes; delete the checkpoint to start again.
train_neural() {
  "$TAIYAKU" build-dictionary --sources "$SOURCES" --out models/built
  "$TAIYAKU" train-neural --from ja --to en --corpus $CORPUS/train.tsv --dev $CORPUS/dev.tsv --dictionary \
    --checkpoint .cache/ja-en.network --out models
}

# tune_direction FROM TO
tune_direction() {
  "$TAIYAKU" tune-hybrid --from "$1" --to "$2" --dev "$CORPUS/dev.$1" "$CORPUS/dev.$2" \
    --formal <(head -n 300 "$FLORES/dev.$1") <(head -n 300 "$FLORES/dev.$2") --models models
}

# FLORES is in no package, so the committed weights stay unless FLORES names a folder with dev.ja and dev.en.
train_hybrid() {
  if [[ -z ${FLORES:-} ]]; then
    warn "keeping the hybrid's weights. To tune them, set FLORES to a folder with that corpus's dev.ja and dev.en"
    return
  fi
  build_parts models/built
  tune_direction ja en
  tune_direction en ja
}

# train_models [STAGE...]
train_models() {
  local stage stages=(text parsers aligner phrases neural hybrid)
  for stage in "$@"; do
    [[ " ${stages[*]} " == *" $stage "* ]] || die "$stage is not a stage. The stages are: ${stages[*]}"
  done
  if (($# > 0)); then stages=("$@"); fi
  fetch_sources || die "the models cannot be trained without their sources"
  for stage in "${stages[@]}"; do
    # Each stage uses the models inside the binary, so it must hold what the stage before wrote.
    build_native
    split_corpus
    say "Training: $stage"
    "train_$stage"
  done
}
