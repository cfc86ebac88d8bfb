# shellcheck shell=bash
build_built_parts() { :; }
train_models() { :; }
