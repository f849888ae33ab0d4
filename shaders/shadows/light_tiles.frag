// Whether any light reaches each tile of TILE_CELLS x TILE_CELLS cells. The cells say so in blue.

uniform sampler2D cells;

layout(location = 0) out float hasLight;

void main() {
    vec2 corner = floor(gl_FragCoord.xy) * float(TILE_CELLS) + 1.0;
    vec4 most = vec4(0.0);
    for (int y = 0; y < TILE_CELLS; y += 2) {
        for (int x = 0; x < TILE_CELLS; x += 2) {
            most = max(most, textureGather(cells, (corner + vec2(x, y)) / vec2(textureSize(cells, 0)), 2));
        }
    }
    hasLight = most == vec4(0.0) ? 0.0 : 1.0;
}
