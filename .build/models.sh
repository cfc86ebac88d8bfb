# shellcheck shell=bash
# Builds the parts that are not committed, and retrains those that are.

CORPUS=.cache/corpus

split_corpus() {
  if [[ -f $CORPUS/test.tsv ]] && is_done corpus "$(digest $SOURCES/tatoeba.tsv)"; then return; fi
  "$TAIYAKU" split-tatoeba --sources "$SOURCES" --out "$CORPUS"
  mark_done corpus "$(digest $SOURCES/tatoeba.tsv)"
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

train_models() { :; }
