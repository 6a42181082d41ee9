# shellcheck shell=bash
# What `platforms` and `dist` share. They run in the repository's root.

say() { echo "dev: $*" >&2; }
fail() { say "$@"; exit 1; }

scratch=$(mktemp -d)
x_server=

clean_up() {
    if [ -n "$x_server" ]; then
        # This ends only the programs of our own prefix.
        wineserver --kill || true
        wineserver --wait
        kill "$x_server"
    fi
    rm -rf "$scratch"
}
trap clean_up EXIT

# eventually WHAT TEST...
eventually() {
    local deadline=$((SECONDS + 180))
    until "${@:2}"; do
        [ $SECONDS -lt $deadline ] || fail "gave up waiting for $1"
        sleep 0.5
    done
}

# Gives `wine` a new prefix, and a display of its own, without which it has no Vulkan.
start_wine() {
    Xvfb -displayfd 1 -nolisten tcp -screen 0 1280x720x24 >"$scratch/display" 2>/dev/null &
    x_server=$!
    export WINEPREFIX=$scratch/wine WINEDEBUG=-all
    # No offer to download .NET or a browser, and no entries in the user's menus.
    export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    # Wine reads file names in the locale's encoding.
    export LC_ALL=C.UTF-8
    eventually Xvfb test -s "$scratch/display"
    DISPLAY=:$(cat "$scratch/display")
    export DISPLAY
    unset WAYLAND_DISPLAY
    wine wineboot --init 2>/dev/null
    wine winecfg -v win10
    add_random_numbers_to_wine
}

# Rust's library imports bcryptprimitives.dll, which is part of Windows 10, but not of Wine 8.
add_random_numbers_to_wine() {
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ ! -e "$library" ] || return 0
    printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/forward.def"
    x86_64-w64-mingw32-gcc-posix -shared -o "$library" "$scratch/forward.def"
}
