#!/bin/sh
# Writes the two stored files into the current folder.
# usage: make.sh PATH_OF_SOTTO
set -eu
out=$(mktemp -d)
trap 'rm -r "$out"' EXIT

"$1" run random-box --output "$out" --quiet --threads 1 --mach 0.2 --cells 4,3,2 --dt 0.01 \
  --end 0.06 --set physics.reynolds=100 --set physics.magnetic_reynolds=100 \
  --set physics.evolve_potential=true --set 'grid.x_map=s - 0.3*sin(2*pi*s)/(2*pi)' \
  --set output.every=0.03 --set output.checkpoint_every=0.04
cp "$out/checkpoint_previous.h5" checkpoint.h5
cp "$out/fields_00002.h5" .
