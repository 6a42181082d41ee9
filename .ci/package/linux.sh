# shellcheck shell=bash disable=SC2154
# The Linux archive and the .deb. This is a part of .ci/dist, which sets the variables.

pack_linux() {
    local name=glisten-$version-linux-${host_target%%-*}
    add_unix_tree "$scratch/$name"
    add_desktop_files "$scratch/$name/share"
    pack_archive "$name" --owner=0 --group=0
    pack_deb "$scratch/$name"
}

add_desktop_files() {
    local icon size
    desktop-file-validate .ci/package/glisten.desktop
    install -D -m 644 .ci/package/glisten.desktop "$1/applications/glisten.desktop"
    install -D -m 644 .ci/package/glisten.xml "$1/mime/packages/glisten.xml"
    for icon in .ci/package/icons/*.png; do
        size=$(basename "$icon" .png)
        install -D -m 644 "$icon" "$1/icons/hicolor/${size}x$size/apps/glisten.png"
    done
}

pack_deb() {
    local tree=$scratch/deb architecture deb
    architecture=$(dpkg --print-architecture)
    deb=$out/glisten_${version}_$architecture.deb
    mkdir -p "$tree/DEBIAN"
    cp -R "$1" "$tree/usr"

    # Debian's habits.
    gzip -9n "$tree"/usr/share/man/man1/*
    mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"
    cp LICENSE-MIT "$tree/usr/share/doc/glisten/copyright"

    sed -e "s/@VERSION@/$version/" \
        -e "s/@ARCHITECTURE@/$architecture/" \
        -e "s/@SIZE@/$(du -sk "$tree/usr" | cut -f1)/" \
        -e "s/@LINKED@/$(linked_packages "$tree/usr/bin/glisten")/" \
        .ci/package/control >"$tree/DEBIAN/control"
    dpkg-deb --root-owner-group --build "$tree" "$deb" >/dev/null
    try_deb "$deb"
}

# The other libraries are loaded while it runs, so `control` names them.
linked_packages() {
    # dpkg-shlibdeps works only in a folder with this file.
    install -D /dev/null "$scratch/debian/control"
    (cd "$scratch" && dpkg-shlibdeps -O "$1") | sed 's/^shlibs:Depends=//'
}

# The system is left alone: apt only says whether it could install it, and dpkg gets a root of its own.
try_deb() {
    local installed=$scratch/from-deb
    apt-get install --simulate --no-install-recommends "$1" >/dev/null
    mkdir -p "$installed/var/lib/dpkg"
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$installed" --log=/dev/null --force-not-root --unpack "$1" >/dev/null
    must_draw_the_ocean "$1" "$installed/usr/bin/glisten"
}
