# shellcheck shell=bash
# The checks and tests that `./build.sh test` runs.

# The checks that need nothing built. They come first, as they fail soonest.
check_sources() {
  need_rust_linters
  need_npm_tools
  need_wasm_toolchain
  have shellcheck || install_packages shellcheck "brew install shellcheck"
  say "Checking the shell scripts, the JavaScript and the formatting"
  shellcheck --external-sources build.sh .ci/run .build/*.sh tests/fuzz/run.sh
  node_modules/.bin/biome ci --error-on-warnings --colors=off
  cargo fmt --check
  say "Linting the native and the wasm build"
  cargo clippy --all-targets --locked -- -D warnings
  wasm_cargo clippy -- -D warnings
}

# Needs the types that wasm-bindgen writes.
check_types() {
  say "Checking the JavaScript's types"
  node_modules/.bin/tsc --project .build/tsconfig.json
}

run_tests() {
  [[ -f models/built/manifest.json ]] || die "the tests need models/built, whose sources could not be fetched"
  need_chromium
  say "Running the Rust tests"
  # The unit tests are tiny, and optimising the whole crate again for them would take minutes.
  in_background cargo test --release --locked --lib --config profile.release.package.taiyaku.opt-level=0
  cargo test --release --locked --test it
  await_background
  cargo test --release --locked --doc
  say "Running the browser tests"
  node --test --test-concurrency=2 --test-reporter=spec tests/browser/*.test.js
}
