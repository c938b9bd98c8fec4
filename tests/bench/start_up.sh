#!/usr/bin/env bash
# Usage: start_up.sh GROSSONE. From start to exit: a two-equation model with 400 rows, beside XPPAUT.
set -euo pipefail
grossone=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
printf '%s\n' "x'=y" "y'=-sin(x)" 'init x=1' '@ total=20,dt=0.05' 'done' >pendulum.ode
ln -s "$grossone" grossone
HOME=$scratch hyperfine --shell=none --warmup 20 --runs 500 --output=./rows.csv \
  './grossone --version' './grossone solve pendulum.ode' 'xppaut pendulum.ode -silent'
