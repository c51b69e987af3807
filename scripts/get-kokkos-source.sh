#!/usr/bin/env bash
# Unpacks Kokkos and Kokkos-Kernels 3.4.01 from Debian's Trilinos source package into a folder.
# Debian's binary Kokkos has the Serial back end only.
# usage: get-kokkos-source.sh FOLDER
set -euo pipefail

folder=$1
checksum=0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90
[[ -d $folder ]] && exit 0

if ! command -v apt-get > /dev/null; then
  echo "There is no apt here to get Kokkos from. Install Kokkos and Kokkos-Kernels (3.4 or later," >&2
  echo "with OpenMP) and name them: make KOKKOS=/their/prefix" >&2
  exit 1
fi

mkdir -p "$(dirname "$folder")"
work=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

# Private lists leave the system's apt set-up alone and need no root.
mkdir -p lists/partial cache none
private=(-qq -o "Dir::Etc::sourcelist=$work/sources.list" -o "Dir::Etc::sourceparts=$work/none"
         -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
# shellcheck disable=SC2016  # apt expands these
apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' 'Release: bookworm' 'Component: main' | sort -u > sources.list
if [[ ! -s sources.list ]]; then
  echo "apt has no Debian 12 (bookworm) source to get Kokkos from. Install Kokkos and" >&2
  echo "Kokkos-Kernels (3.4 or later, with OpenMP) and name them: make KOKKOS=/their/prefix" >&2
  exit 1
fi

echo "Downloading the Kokkos source (166 MB)" >&2
apt-get "${private[@]}" update >&2 || true
apt-get "${private[@]}" source --download-only trilinos >&2
archive=$(echo trilinos_*.orig.tar.*)
echo "$checksum  $archive" | sha256sum --check --quiet >&2

mkdir source
tar -xf "$archive" -C source --strip-components=2 --wildcards --no-wildcards-match-slash \
  '*/packages/kokkos' '*/packages/kokkos-kernels'
mv source "$folder"
