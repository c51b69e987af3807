#!/usr/bin/env bash
# Installs a wheel into a new virtual environment and uses it there, as a user would.
# usage: test-wheel.sh WHEEL [STUDY ...]
set -euo pipefail
scripts=$(realpath "$(dirname "$0")")
wheel=$(realpath "$1")
shift
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "test-wheel.sh: $1" >&2
  exit 1
}

"$scripts/python.sh" wheel -m venv --without-pip environment
install() {
  "$scripts/python.sh" wheel -m pip --python environment/bin/python install --quiet --no-compile \
    --disable-pip-version-check --constraint "$scripts/../python/requirements/plot.txt" "$@"
}
install "$wheel"
home=$(echo "$scratch"/environment/lib/python*/site-packages/sotto_solver)
as_user() {
  env -i HOME="$scratch" PATH="$scratch/environment/bin" OMP_NUM_THREADS=1 "$@"
}

every_linux='/(libc|libm|libmvec|libdl|libpthread|libresolv|librt|libz|libgcc_s|libstdc\+\+|ld-linux.*)\.so'
if ldd "$home/bin/sotto" "$home"/core.*.so | grep -F '=>' | grep -vF "$scratch" | grep -vE "$every_linux"; then
  fail "the wheel does not carry these libraries"
fi

# As glibc is told to overlook more of the processor, the next best solver must take over.
hidden=
for choice in "glibc-hwcaps/x86-64-v4 avx512vl AVX-512 -AVX512F" "glibc-hwcaps/x86-64-v3 avx2 AVX2 -AVX2" \
  ". processor baseline"; do
  read -r folder flag name feature <<< "$choice"
  if [[ -e $home/lib/$folder/libsotto-solver.so ]] && grep -qw "$flag" /proc/cpuinfo; then
    as_user GLIBC_TUNABLES="glibc.cpu.hwcaps=$hidden" sotto info | grep -Ex "vectors +$name" ||
      fail "the loader did not choose the solver for $name"
    as_user GLIBC_TUNABLES="glibc.cpu.hwcaps=$hidden" sotto verify --only taylor-vortex 2>&1 |
      grep "checks passed"
  fi
  hidden+=${hidden:+,}$feature
done

as_user sotto run orszag-tang 2>&1 | grep "Finished at t = 0.3"
test -s "$(as_user sotto plot results/orszag-tang)"
as_user python -W ignore - << 'END'
import sotto, xarray

simulation = sotto.Simulation("orszag-tang")
simulation.run_until()
xarray.testing.assert_identical(simulation.fields(), sotto.open("results/orszag-tang").snapshot())
simulation.set_fields(density=2)
assert abs(simulation.diagnostics["mass"] - 2) < 1e-12
END
(($# == 0)) || as_user sotto verify "${@/#/--only=}"

# The package alone reads results, and says what it lacks for more.
cp -r "$scripts/../python" package
install --force-reinstall --no-deps ./package
said=$(as_user python -c '
import sotto
print(sotto.open("results/orszag-tang").summary["status"], flush=True)
sotto.Simulation("orszag-tang")' 2>&1) && fail "the package alone has a solver"
[[ $said == finished*"installed without the solver"* ]] || fail "$said"
echo "The wheel works."
