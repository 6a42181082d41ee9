# shellcheck shell=bash disable=SC2154
# The Windows zip. This is a part of .ci/dist, which sets the variables.

# What every Windows 10 has.
SYSTEM_DLLS='api-ms-win-.*|advapi32|bcryptprimitives|combase|dwmapi|dxgi|gdi32|imm32|kernel32'
SYSTEM_DLLS+='|msvcrt|ntdll|ole32|oleaut32|rpcrt4|setupapi|shell32|user32|userenv|uxtheme|ws2_32'

pack_windows() {
    local name=glisten-$version-windows-x86_64
    mkdir "$scratch/$name"
    rm -f "$out/$name.zip"
    if [ "$(uname -s)" = Linux ]; then
        pack_with_mingw "$name"
    else
        pack_with_msvc "$name"
    fi
}

pack_with_mingw() {
    local target=x86_64-pc-windows-gnu zip=$out/$1.zip exe=$scratch/from-zip/$1/glisten.exe
    # With an example, the dependencies get the same features as for the tests, so they are built only once.
    .ci/cross-cargo windows build --bin glisten --example faulty-driver
    x86_64-w64-mingw32-strip -o "$scratch/$1/glisten.exe" "target/cross/$target/release/glisten.exe"
    add_documents "$scratch/$1" $target
    cp /usr/share/doc/mingw-w64-common/copyright "$scratch/$1/MINGW-LICENCES.txt"
    (cd "$scratch" && zip -qr9 "$zip" "$1")

    unzip -q "$zip" -d "$scratch/from-zip"
    must_need_no_dll "$exe"
    x86_64-w64-mingw32-windres "$exe" | grep RT_GROUP_ICON >/dev/null || fail "glisten.exe has no icon"
    start_wine
    must_draw_the_ocean "$zip" wine "$exe"
}

must_need_no_dll() {
    local imported others
    imported=$(x86_64-w64-mingw32-objdump -p "$1" | sed -n 's/.*DLL Name: //p')
    if others=$(grep -viE "^($SYSTEM_DLLS)\.dll$" <<<"$imported"); then
        fail "glisten.exe needs what Windows may not have: $others"
    fi
}

pack_with_msvc() {
    local target=x86_64-pc-windows-msvc zip=$out/$1.zip
    # Unlike the tar of Git's shell, Windows' own knows zip.
    local tar=$SYSTEMROOT/System32/tar.exe
    # Without this, the exe would need Visual C++'s DLLs.
    RUSTFLAGS='-C target-feature=+crt-static' cargo build --release --locked --target $target
    cp "$built/$target/release/glisten.exe" "$scratch/$1"
    add_documents "$scratch/$1" $target
    "$tar" -a -cf "$zip" -C "$scratch" "$1"

    mkdir "$scratch/from-zip"
    "$tar" -xf "$zip" -C "$scratch/from-zip"
    must_draw_the_ocean "$zip" "$scratch/from-zip/$1/glisten.exe"
}
