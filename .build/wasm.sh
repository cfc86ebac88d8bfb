# shellcheck shell=bash
# Compiles the library to wasm, and leaves the module and its JavaScript glue in target/web.

WASM_TARGET=wasm32-unknown-unknown

has_wasm_target() { [[ -d $(rustc --print target-libdir --target $WASM_TARGET 2>/dev/null) ]]; }

has_debian_toolchain() {
  [[ -x /usr/bin/cargo && -x /usr/bin/cargo-clippy && -d /usr/lib/rustlib/src/rust/library ]] && have wasm-ld-22
}

need_wasm_toolchain() {
  need_rust
  if has_wasm_target || has_debian_toolchain; then return; fi
  if have rustup; then
    say "Installing the $WASM_TARGET target"
    if rustup target add $WASM_TARGET; then return; fi
    warn "rustup could not add the target, so Debian's Rust will compile the standard library for it"
  fi
  install_packages "rustc-web cargo-web rust-web-src rust-web-clippy lld-22" "rustup target add $WASM_TARGET"
}

# wasm_cargo SUBCOMMAND [ARGUMENTS]. It has a target folder of its own, as the compiler may be another.
wasm_cargo() (
  local subcommand=$1
  shift
  export CARGO_TARGET_DIR=$PWD/target/wasm
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=-Ctarget-feature=+simd128
  export CARGO_PROFILE_RELEASE_PANIC=abort CARGO_PROFILE_RELEASE_LTO=fat
  export CARGO_PROFILE_RELEASE_CODEGEN_UNITS=1 CARGO_PROFILE_RELEASE_INCREMENTAL=false
  # The module is part of the first download, so it is optimised for size, all but the unpacking of parts.
  export CARGO_PROFILE_RELEASE_OPT_LEVEL=s
  local options=(--lib --release --locked --target "$WASM_TARGET")
  options+=(--config profile.release.package.brotli-decompressor.opt-level=3)
  if has_wasm_target; then
    cargo "$subcommand" "${options[@]}" "$@"
  else
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO=/usr/bin/cargo
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
    # Cargo would take rustup's clippy, which belongs to another compiler.
    local program=/usr/bin/cargo
    if [[ $subcommand == clippy ]]; then program=/usr/bin/cargo-clippy; fi
    "$program" "$subcommand" "${options[@]}" -Zbuild-std=std,panic_abort "$@"
  fi
)

build_wasm() {
  need_wasm_toolchain
  need_wasm_bindgen
  say "Building the wasm module"
  wasm_cargo rustc --crate-type cdylib

  local compiled=target/wasm/$WASM_TARGET/release/taiyaku.wasm key
  key=$(digest "$compiled" .build/wasm.sh)
  if [[ -f target/web/core_bg.wasm ]] && is_done wasm "$key"; then return; fi
  # wasm-opt is not run: it takes over a minute, and makes the gzipped module 0.3% smaller.
  "$WASM_BINDGEN" "$compiled" --target web --out-dir target/web --out-name core \
    --remove-name-section --remove-producers-section --omit-default-module-path
  mark_done wasm "$key"
}
