// Part of a fixture of format version 1. Never edit it.

void mainImage(out vec4 color, in vec2 pixel) {
    color = texelFetch(iChannel0, ivec2(pixel), 0) + STEP;
}
