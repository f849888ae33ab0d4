#!/bin/sh
# Compiles each pass of an HLSL export to SPIR-V and back to GLSL, so that OpenGL can run it.
set -eu
for pass in "${1:?Give the folder of an HLSL export}"/*.*.hlsl; do
    glslangValidator --quiet -V -D -e main -o "${pass%.hlsl}.spv" "$pass"
    spirv-cross --version 450 --no-es --combined-samplers-inherit-bindings --output "${pass%.hlsl}.glsl" "${pass%.hlsl}.spv"
    rm "${pass%.hlsl}.spv"
done
