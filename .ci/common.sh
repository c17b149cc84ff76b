# Sourced by the scripts beside it, before they set any variable of their own.

# Whether the caller runs this as CI, on a machine whose system packages may be changed.
readonly may_install=${CI:-false}

step() {
    printf '\n== %s (at %ss)\n' "$1" "$SECONDS"
}

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

apt_get() {
    local sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@"
}

# Each argument is a command or an absolute path, then `=` and its Debian package if the names differ.
# In CI the missing ones are installed. Elsewhere they are named, and the script ends.
need() {
    local wanted missing=() packages=()
    for wanted in "$@"; do
        local item=${wanted%=*}
        if ! command -v "$item" >/dev/null && [[ $item != /* || ! -e $item ]]; then
            missing+=("$item")
            packages+=("${wanted#*=}")
        fi
    done
    ((${#missing[@]})) || return 0
    [ "$may_install" = true ] ||
        fail "missing: ${missing[*]}" "on Debian or Ubuntu: apt-get install ${packages[*]}"
    apt_get update
    apt_get install -y --no-install-recommends "${packages[@]}"
}
