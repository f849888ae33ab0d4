# shellcheck shell=bash
# What the scripts of the web example share. Source common.sh first.
# shellcheck disable=SC2154  # that sets root and build

# The example is copied here with its packages, which keeps the checkout clean.
web=$build/web

prepare_web() {
    install_missing nodejs:node npm:npm glslang-tools:glslangValidator spirv-cross:spirv-cross spirv-tools:spirv-opt \
        clang:clang++ lld wasi-libc libc++-dev-wasm32 libclang-rt-dev-wasm32
    mkdir -p "$web"
    rm -rf "$web"/{src,static,tools}
    cp -R "$root"/examples/web/{src,static,tools,package.json,tsconfig.json,eslint.config.mjs} "$web"
    if ! cmp -s "$web/package.json" "$web/node_modules/.installed"; then
        npm install --prefix "$web" --ignore-scripts --no-audit --no-fund >&2 || fail "npm could not install the packages"
        cp "$web/package.json" "$web/node_modules/.installed"
    fi
}

web_tool() {
    CHROMIUM=${CHROMIUM:-$(command -v chromium || true)} "$web/node_modules/.bin/tsx" "$web/tools/$1.ts" "${@:2}"
}

# Writes the static folder $web/site. Arguments go to `penumbra export`.
build_site() {
    install_missing "${program_packages[@]}"
    is_configured || configure -DPENUMBRA_TESTS=OFF
    build_target penumbra
    prepare_web
    rm -rf "$web"/{site,export}
    (($# > 0)) || set -- --technique layered
    "$build/penumbra" export "$@" --language hlsl --out "$web/export" >/dev/null
    web_tool to-wgsl "$web/export" "$web/site/shadows" MAP_IS_ARRAY=1 FACE_NORMALS=1 DEPTH_ZERO_TO_ONE=1 Y_DOWN=0
    mkdir "$web/site/atrium"
    cp "$build"/atrium/{atrium.gltf,atrium.bin,*.png} "$root/assets/views/atrium.views.json" "$web/site/atrium"
    cp "$web"/static/* "$web/site"
    cp "$web/node_modules/@babylonjs/core/license.md" "$web/site/babylon-license.md"
    "$web/node_modules/.bin/esbuild" "$web"/src/{page,measure}.ts --bundle --minify --format=esm \
        --log-level=warning --outdir="$web/site"
}
