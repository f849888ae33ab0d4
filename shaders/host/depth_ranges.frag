// The nearest and farthest view distance in each tile of the screen; (0, 0) for nothing but sky.

uniform sampler2D cameraDepth;
uniform float nearDistance;

layout(location = 0) out vec2 range;

void main() {
    vec2 corner = floor(gl_FragCoord.xy) * float(DEPTH_TILE_PIXELS) + 1.0;
    vec2 uvPerPixel = 1.0 / vec2(textureSize(cameraDepth, 0));
    vec4 nearest = vec4(0.0);
    vec4 farthest = vec4(1.0);
    for (int y = 0; y < DEPTH_TILE_PIXELS; y += 2) {
        for (int x = 0; x < DEPTH_TILE_PIXELS; x += 2) {
            vec4 depths = textureGather(cameraDepth, (corner + vec2(x, y)) * uvPerPixel);
            nearest = max(nearest, depths);
            farthest = min(farthest, mix(depths, vec4(1.0), equal(depths, vec4(0.0))));
        }
    }
    vec2 depths = vec2(max(max(nearest.x, nearest.y), max(nearest.z, nearest.w)),
                       min(min(farthest.x, farthest.y), min(farthest.z, farthest.w)));
    range = depths.x > 0.0 ? nearDistance / depths : vec2(0.0);
}
