#!/usr/bin/env bash
# Builds, serves, tests and retrains Taiyaku. The steps are in .build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

source .build/common.sh
source .build/tools.sh
source .build/sources.sh
source .build/wasm.sh
source .build/models.sh
source .build/checks.sh

usage() {
  cat <<'TEXT'
Usage: ./build.sh [COMMAND]

  (none)         Build target/release/taiyaku and the static site in dist/
  serve [PORT]   Build, then serve the site on this machine only (default port 8080)
  test           Build, then run every check and test
  train [STAGE]  Retrain the shipped models from the pinned sources: every stage, or those
                 named among text, parsers, aligner, phrases, neural and hybrid
  pack           Build, then pack dist/ as an npm package in target/
  wasm           Build only the wasm module, in target/web/
  built [DIR]    Build only the example base and the dictionary (default models/built)
  sources        Fetch only the pinned sources, into .cache/sources/

Missing tools are installed. They and the downloads are kept in $TAIYAKU_CACHE
(default ~/.cache/taiyaku), which every checkout shares.
TEXT
}

# Arguments replace the cargo command that builds the binary.
build_native() {
  need_rust
  say "Building the native binary"
  cargo "${@:-build}" --release --locked
}

build() {
  need_wasm_toolchain
  need_wasm_bindgen
  # Most of the wasm build uses one core.
  in_background build_wasm
  build_native "$@"
  update_built_parts
  await_background
  need_npm_tools
  say "Writing the site"
  rm -rf dist
  "$TAIYAKU" site --models models --out dist
  cp www/package.json dist
  node_modules/.bin/tsc --project .build/tsconfig.package.json
}

case "${1:-build}" in
  build) build ;;
  serve)
    build
    exec node .build/serve.js dist "${2:-}"
    ;;
  test)
    check_sources
    # This makes the binary too, so nothing is compiled once for use and again for tests.
    build test --no-run --test it
    check_types
    run_tests
    ;;
  train)
    shift
    train_models "$@"
    build
    ;;
  pack)
    build
    npm pack ./dist --pack-destination target --loglevel warn
    ;;
  wasm) build_wasm ;;
  sources) fetch_sources ;;
  built) build_parts "${2:-models/built}" ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
