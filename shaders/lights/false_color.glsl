// A colour that tells a light from its neighbours in the list. Hues step by the golden ratio.
vec3 falseColorOf(int light) {
    return 0.68 + 0.32 * cos(6.2831853 * (0.618034 * float(light) + vec3(0.0, 1.0, 2.0) / 3.0));
}
