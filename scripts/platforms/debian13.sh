#!/usr/bin/env bash
# Runs the README's two commands, with warnings as errors, in a new and minimal Debian 13 root. It needs root.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../common.sh"

(($(id -u) == 0)) || fail "making a root needs root: use sudo"
install_missing debootstrap:debootstrap debian-archive-keyring git:git
system=$root/build-debian13
read -r mirror _ < <(debian_source)

# The mounts belong to a namespace of their own, so they go with it.
inside() {
    # shellcheck disable=SC2016  # the inner shell expands them
    unshare --mount bash -ec 'mount --rbind /dev "$0/dev"; mount -t proc proc "$0/proc"; exec chroot "$0" "$@"' \
        "$system" env -i -C /penumbra PATH=/usr/sbin:/usr/bin HOME=/root PENUMBRA_WERROR=ON \
        ${http_proxy:+"http_proxy=$http_proxy"} "$@"
}

rm -rf --one-file-system "$system"
say "making a Debian 13 root in $system"
unshare --mount debootstrap --variant=minbase trixie "$system" "$mirror" >/dev/null
cp /etc/hosts "$system/etc"
mkdir "$system/penumbra"
git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --ignore-failed-read -T - -c | tar -C "$system/penumbra" -x

inside scripts/run.sh
[[ -s $system/penumbra/penumbra.png ]] || fail "scripts/run.sh drew no picture"
inside scripts/test.sh
inside build/penumbra --version
say "both commands pass on Debian 13"
