#!/usr/bin/env bash
# Unpacks Kokkos and Kokkos-Kernels from the distribution's Trilinos source package, once, and prints
# where. Debian 12's binary Kokkos has the Serial back end only.
# usage: get-kokkos-source.sh CACHE_FOLDER
set -euo pipefail

cache=$1
checksum_of_13_2=0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90

fail() {
  echo "Kokkos's source cannot be had: $1" >&2
  exit 1
}

for folder in "$cache"/kokkos-*-source; do
  if [[ -d $folder ]]; then
    echo "$folder"
    exit 0
  fi
done
command -v apt-get > /dev/null || fail "there is no apt here"

mkdir -p "$cache"
work=$(mktemp -d "$cache/download.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

# Private lists leave the system's apt set-up alone and need no root.
mkdir -p lists/partial cache none source
private=(-qq -o "Dir::Etc::sourcelist=$work/sources.list" -o "Dir::Etc::sourceparts=$work/none"
         -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
# Debian has Trilinos in main, and Ubuntu in universe.
# shellcheck disable=SC2016  # apt expands these
apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' | grep -E ' (main|universe)$' | sort -u > sources.list ||
  fail "apt lists no archive of Debian or Ubuntu"

echo "Downloading the Kokkos source (about 170 MB)" >&2
# Archives of other vendors have no source lists.
apt-get "${private[@]}" update > log 2>&1 || true
apt-get "${private[@]}" source --download-only trilinos >> log 2>&1 ||
  fail "apt could not download the source package trilinos ($(grep -m 1 '^[EW]:' log))"
archive=$(echo trilinos_*.orig.tar.*[^c])
# apt has checked any other version against its archive's signature.
if [[ $archive == trilinos_13.2.0.orig.* ]]; then
  echo "$checksum_of_13_2  $archive" | sha256sum --check --status || fail "$archive is damaged"
fi

tar -xf "$archive" -C source --strip-components=2 --wildcards --no-wildcards-match-slash \
  '*/packages/kokkos' '*/packages/kokkos-kernels' 2> log ||
  fail "$archive does not hold both Kokkos and Kokkos-Kernels"
version=$(sed -n 's/^set(Kokkos_VERSION_\(MAJOR\|MINOR\|PATCH\) \([0-9]*\))/\2/Ip' \
  source/kokkos/CMakeLists.txt | paste -sd .)
printf '3.4\n%s\n' "$version" | sort --check=quiet --version-sort ||
  fail "$archive holds a Kokkos older than 3.4"
mv source "$cache/kokkos-$version-source"
echo "$cache/kokkos-$version-source"
