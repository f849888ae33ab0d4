# shellcheck shell=bash
# For the checks that take every technique's export. Source common.sh first.
# shellcheck disable=SC2154  # that sets root and build

# export_all FOLDER "LANGUAGE..." "LIGHT...": each technique under each of those lights, and then the options that
# bring passes of their own.
export_all() {
    local out=$1 header technique name light language
    for language in $2; do
        for header in "$root"/shaders/techniques/*.h; do
            case $(basename "$header" .h) in
                user_interface) technique=(--shader "$root/assets/shaders/example.glsl") ;;
                variance) technique=(--technique evsm) ;;
                *) technique=(--technique "$(basename "$header" .h | tr _ -)") ;;
            esac
            for light in $3; do
                export_one "$out/$(basename "$header" .h)-$light" "$language" "${technique[@]}" --light "$light"
            done
        done
        export_one "$out/vsm" "$language" --technique vsm
        export_one "$out/mips" "$language" --technique evsm --mip-hardening on
        export_one "$out/history" "$language" --technique penumbra-mask --mask-resolution interleaved --checkerboard temporal
        for name in layered hybrid; do
            export_one "$out/listed-$name" "$language" --technique "$name" --glass-shadows on \
                --lights "$root/tests/fixtures/version-1.lights.json"
        done
    done
}

export_one() {
    "$build/penumbra" export "${@:3}" --language "$2" --out "$1-$2" >/dev/null
}
