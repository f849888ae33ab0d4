// The grid of cells, for the passes that have one texel for each.

const int cellPixels = 4;

float encodeByte(uint value) {
    return float(value) / 255.0;
}

uint decodeByte(float stored) {
    return uint(stored * 255.0 + 0.5);
}

// One of the 3x3 cells around this one, clamped to the screen.
ivec2 neighbourOf(ivec2 index, int neighbour) {
    return clampedTo(screenSizeOver(cellPixels), index + ivec2(neighbour % 3, neighbour / 3) - 1);
}
