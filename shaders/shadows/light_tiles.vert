// Two triangles for each tile that has light in it. The rest collapse, and their pixels are never visited.

uniform sampler2D lightTiles;
uniform vec2 tileShare;  // of the screen

void main() {
    const ivec2 corners[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(0, 1), ivec2(1, 0), ivec2(1, 1));
    int columns = textureSize(lightTiles, 0).x;
    ivec2 tile = ivec2(gl_VertexID / 6 % columns, gl_VertexID / 6 / columns);
    vec2 corner = min(vec2(tile + corners[gl_VertexID % 6]) * tileShare, 1.0);
    gl_Position = vec4(texelFetch(lightTiles, tile, 0).r > 0.0 ? 2.0 * corner - 1.0 : vec2(0.0), 0.0, 1.0);
}
