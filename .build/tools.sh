# shellcheck shell=bash
# Installs the tools that are missing, or names the command that would.

apt_is_updated=

can_use_apt() { have apt-get && [[ $EUID == 0 ]]; }

update_apt() {
  if [[ -z $apt_is_updated ]] && can_use_apt; then
    retry apt-get update -qq || warn "apt-get update failed; going on with the package lists at hand"
    apt_is_updated=yes
  fi
}

# install_packages "DEBIAN PACKAGES" "COMMAND FOR OTHER SYSTEMS"
install_packages() {
  local packages
  read -ra packages <<<"$1"
  have apt-get || die "a tool is missing. Install it with: $2"
  can_use_apt || die "a tool is missing. Install it with: sudo apt-get install $1"
  say "Installing $1"
  update_apt
  DEBIAN_FRONTEND=noninteractive retry apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
}

need_rust() {
  have cargo || die "Rust is missing. Install rustup (https://rustup.rs), then run: rustup default stable"
  have cc || install_packages build-essential "xcode-select --install"
}

need_rust_linters() {
  need_rust
  if ! cargo fmt --version &>/dev/null || ! cargo clippy --version &>/dev/null; then
    have rustup || die "rustfmt or clippy is missing. Install both from where your Rust came from"
    say "Installing rustfmt and clippy"
    rustup component add rustfmt clippy
  fi
}

need_node() {
  { have node && have npm; } || install_packages "nodejs npm" "brew install node"
  (($(node -p 'parseInt(process.versions.node)') >= 20)) ||
    die "Node.js $(node --version) is too old. Install version 20 or later (https://nodejs.org)"
}

need_pip() {
  python3 -m pip --version &>/dev/null || install_packages python3-pip "brew install python"
}

# Links node_modules to the tools that .build/package-lock.json lists.
need_npm_tools() {
  need_node
  local folder
  folder=$CACHE/npm-$(digest .build/package-lock.json | cut -c 1-12)
  if [[ ! -f $folder/complete ]]; then
    say "Installing the npm tools of .build/package.json in $folder"
    mkdir -p "$folder"
    cp .build/package.json .build/package-lock.json "$folder"
    (cd "$folder" && retry npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel error)
    touch "$folder/complete"
  fi
  [[ -L node_modules ]] || rm -rf node_modules
  ln -sfn "$folder/node_modules" node_modules
}

# Sets WASM_BINDGEN to the program whose version is that of the crate in Cargo.lock.
need_wasm_bindgen() {
  local version root
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/^version = "\(.*\)"$/\1/p;}' Cargo.lock)
  root=$CACHE/wasm-bindgen-$version
  WASM_BINDGEN=$root/bin/wasm-bindgen
  [[ ! -x $WASM_BINDGEN ]] || return 0
  if [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $version" ]]; then
    WASM_BINDGEN=wasm-bindgen
    return
  fi
  say "Installing wasm-bindgen $version in $root"
  # Unoptimised, it compiles in a fraction of the time and still runs in seconds.
  CARGO_TARGET_DIR=$root/build CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
    retry cargo install --quiet wasm-bindgen-cli --version "$version" --bin wasm-bindgen --root "$root"
  rm -rf "$root/build"
}

# Exports CHROMIUM, the browser that the tests drive.
need_chromium() {
  local name
  for name in "${CHROMIUM:-chromium}" chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    if CHROMIUM=$(command -v "$name"); then break; fi
  done
  if [[ -z $CHROMIUM ]]; then
    install_packages chromium "brew install --cask google-chrome"
    CHROMIUM=$(command -v chromium)
  fi
  export CHROMIUM
  if can_use_apt && [[ -z $(fc-list :lang=ja 2>/dev/null) ]]; then
    install_packages "fontconfig fonts-noto-cjk" ""
  fi
}
